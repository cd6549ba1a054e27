#include "interp/caption.h"
#include "interp/8track/8track.h"

static const struct message *script_in_main_mode(void)
{
    return MESSAGE(
        "  do nothing\n"
        "# go down $d\n"
        "^ go up $u\n"
        "\\ the top is $a, so {stay on this line|go down $d}\n"
        "/ the top is $a, so {stay on this line|go up $u}\n"
        "> start a number to push\n"
        "| start the number of a line to read\n"
        "] start the number of a line to write\n"
        "\" start a text to print\n"
        "+ add $a and $b\n"
        "- subtract $b from $a\n"
        "* multiply $a by $b\n"
        "% divide $a by $b\n"
        "= compare $a and $b, and push {0|1}\n"
        "! the top is $a, so make it {1|0}\n"
        "~ duplicate $a$f\n"
        ", {do nothing, since the stack is empty|discard $a}\n"
        "d print $a\n"
        "D print $a to stderr\n"
        "? fail: this is no instruction");
}

/* By the character that began the mode, for the '.' that ends it. */
static const struct message *script_in_a_number(void)
{
    return MESSAGE(
        "> push $n$f\n"
        "| push $c, from $l$f\n"
        "] write $a to $l\n"
        "? {fail: only a digit or '.' can come here|take it as the next digit}");
}

static const struct message *script_in_a_text(void)
{
    return MESSAGE(
        "\" print \"$t\"\n"
        "` print \"$t\" to stderr\n"
        "\\ start an escape\n"
        "? {fail: this is no escape|add it to the text}");
}

static uint32_t operand(struct machine *m, unsigned depth)
{
    const struct track8 *vm = machine_vm(m);
    if (vm->top - vm->bottom <= (ptrdiff_t)depth)
        machine_fail(m, MESSAGE("too few values on the stack"));
    return *(vm->top - 1 - depth);
}

/*
 * $a and $b are the operands, $n the number and $t the text so far. $l is the line of that number
 * and $c its cell. $d and $u say where down and up lead, and $f whether the stack is full.
 */
static void fill_in(struct caption *caption, uint8_t name)
{
    struct machine *m = caption->m;
    const struct track8 *vm = machine_vm(m);
    const struct options *options = &m->job->options;
    struct sink *text = &caption->view.text;
    unsigned first_line = 1U + m->source.lines_skipped;
    if (name == 'a' || name == 'b' || name == 'n') {
        print(text, "%u", (unsigned)(name == 'n' ? vm->number : operand(m, name == 'b')));
    } else if (name == 'c') {
        print(text, "%u", (unsigned)track8_track(vm, track8_named_track(m))[vm->column]);
    } else if (name == 'l') {
        print(text, MESSAGE("line %u"), track8_named_track(m) + first_line);
    } else if (name == 't') {
        print(text, "%.*s", (int)vm->text.length, (const char *)vm->text.data);
    } else if (name == 'f') {
        if ((size_t)(vm->top - vm->bottom) == options->stack_size)
            print(text, MESSAGE(", but the stack is full"));
    } else {
        unsigned track = name == 'd' ? vm->track + 1 : vm->track - 1;
        print(text,
              track < options->programs ? MESSAGE("to line %u") : MESSAGE("off the tape, and end"),
              track + first_line);
    }
}

static bool choose(struct machine *m, uint32_t op)
{
    const struct track8 *vm = machine_vm(m);
    if (op == '%' && operand(m, 1) == 0)
        machine_fail(m, MESSAGE("'%c' divides by zero"), '%');
    if (op == '=')
        return operand(m, 0) == operand(m, 1);
    return vm->top != vm->bottom && (op == ',' || operand(m, 0) != 0);
}

void track8_word_step(struct machine *m, struct caption *caption)
{
    const struct track8 *vm = machine_vm(m);
    uint32_t c = vm->cells[vm->column];
    caption_begin(caption, smaller(c, MARK_IP - 1), fill_in);
    if (!unicode_is_scalar(c))
        machine_fail(m, MESSAGE("%lld is not a Unicode character"), (long long)c);
    if (vm->mode == 0) {
        caption_say(caption, script_in_main_mode(), track8_is_blank(c) ? ' ' : c, choose(m, c));
    } else if (vm->mode == '"') {
        caption_say(caption, script_in_a_text(), vm->escaped ? '?' : c,
                    !vm->escaped || track8_unescape(c));
    } else {
        if (c == '.' && vm->digits != SOME_DIGITS)
            machine_fail(m, MESSAGE("no number from 0 to 2^32 - 1 comes before it"));
        caption_say(caption, script_in_a_number(), c == '.' ? vm->mode : '?', is_digit(c));
    }
}
