#include "interp/caption.h"
#include "interp/tapes/tapes.h"

/* By the symbol. None is in lower case, so e is free for the blank that ends a tape. */
static const struct message *script(void)
{
    return MESSAGE(
        "> move right by $n, to position $q\n"
        "< move left by $n, to position $q\n"
        "^ copy $c to memory\n"
        "V {do nothing, since no tape lies below the output tape|copy $c one tape down}\n"
        "+ add $m to the cell's $c\n"
        "- subtract $m from the cell's $c\n"
        "* multiply the cell's $c by $m\n"
        "/ divide the cell's $c by $m\n"
        "% divide the cell's $c by $m, and keep the remainder\n"
        "[ memory is $m, so {skip the loop|enter the loop}\n"
        "] memory is $m, so {leave the loop|go round again}\n"
        "O print the output tape from position $p\n"
        "I read a line into the data tape at position $p\n"
        "e the tape is done, so {end the program|run the next}\n"
        "? do nothing");
}

/* $c is the cell, $m memory, $p the position, $n a move's count and $q where that leads. */
static void fill_in(struct caption *caption, uint8_t name)
{
    const struct tapes *vm = machine_vm(caption->m);
    const uint32_t *word = vm->code + vm->next;
    bool goes_left = tapes_picture(tapes_read(vm->tapes[vm->running], vm->next)) == '<';
    uint32_t move = *word == OP_MOVE_BY ? word[1] : goes_left ? UINT32_MAX : 1;
    uint32_t value = vm->position;
    if (name == 'n')
        value = goes_left ? 0 - move : move;
    else if (name == 'q')
        value += move;
    else if (name == 'm')
        value = (uint32_t)vm->memory;
    else if (name == 'c')
        value = (uint32_t)tapes_read(vm->tapes[vm->running + 1], vm->position);
    print(&caption->view.text, "%d", (int)value);
}

void tapes_word_step(struct machine *m, struct caption *caption)
{
    const struct tapes *vm = machine_vm(m);
    if (vm->output == 0)
        return;
    uint32_t symbol = tapes_picture(tapes_read(vm->tapes[vm->running], vm->next));
    bool ends = vm->code[vm->next] == OP_END;
    bool has_tape_below = vm->running + 1 != vm->output;
    caption_begin(caption, caption_is_among(symbol, "VOI") ? symbol - 'A' + 'a' : symbol, fill_in);
    if (vm->code[vm->next] == (vm->memory == 0 ? OP_OPEN : OP_CLOSE))
        machine_fail(m, MESSAGE("this '%c' has no partner"), (int)symbol);
    if (caption_is_among(symbol, "/%") && vm->memory == 0)
        machine_fail(m, MESSAGE("'%c' divides by zero"), (int)symbol);
    caption_say(caption, script(), ends ? 'e' : symbol,
                ends || symbol == 'V' ? has_tape_below : vm->memory != 0);
}
