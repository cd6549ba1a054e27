#include "interp/caption.h"
#include "interp/stape/stape.h"

static const struct message *script_of_instructions(void)
{
    return MESSAGE(
        "C copy $o to the buffer\n"
        "X cut $o to the buffer\n"
        "V paste $b over $o\n"
        "O print $b{|, without its inner loops}\n"
        "Q print $b{|, with its inner loops}\n"
        "+ add $n to {0, since the buffer has no number|the buffer's $m}\n"
        "* multiply {0 by $n, since the buffer has no number|the buffer's $m by $n}\n"
        "# put {$n|the code of $o} in the buffer\n"
        "M {do nothing, since $n is not from 0 to 255|put character $n in the buffer}\n"
        "% set the DP's speed to $n\n"
        "@ roll both pointers by $n\n"
        "I read {up to 2 times $n characters|nothing, since $n is negative}\n"
        "J read up to {the end of the input, since $o is not a character|$o}\n"
        "= enter $o\n"
        "_ leave {the main loop, and end|this loop}\n"
        "} {leave the main loop, and end|unstaple this loop}\n"
        "{ unstaple $o\n"
        "< staple the cells up to $o into a loop\n"
        "> staple the cells up to $o into a loop, and enter it\n"
        "& reverse both pointers\n"
        "H bring the DP to the IP\n"
        "F send the IP to the DP, at $o\n"
        "~ swap the IP and the DP, which is at $o\n"
        "L {$o does not match the buffer, so wait|$o matches the buffer, so go on|"
        "the DP has come to the IP, so go on}\n"
        "? pass over {it|the loop|the staples}");
}

enum obstacle { NOT_A_NUMBER, NOT_A_LOOP, ON_THE_STAPLES, EMPTY_BUFFER, NO_OBSTACLE };

static const struct message *script_of_obstacles(void)
{
    return MESSAGE(
        "? do nothing, since {$o is not a number|$o is not a loop|the DP is on the staples|"
        "the buffer is empty}");
}

static uint32_t op_of(cell c)
{
    return stape_is_instruction(c) ? cell_char(c) : '?';
}

bool stape_is_quiet(struct machine *m)
{
    return !caption_is_among(op_of(stape_coming_step(m).instruction), "OQIJ");
}

/* Gives a small integer in place of a big one, so that there is nothing to release. */
static integer glance_at_number(struct machine *m, cell c)
{
    integer n = stape_cell_to_integer(m, c);
    if (n == NO_INTEGER || integer_is_small(n))
        return n;
    integer stand_in = integer_of(integer_is_negative(n) ? 1 - SMALL_LIMIT : SMALL_LIMIT - 1);
    integer_release(m, n);
    return stand_in;
}

static bool has_digit(const struct loop *loop)
{
    for (unsigned i = 1; i < loop->length; i++)
        if (is_char(loop->cells[i]) && is_digit(cell_char(loop->cells[i])))
            return true;
    return false;
}

/* $o is the operand and $b the buffer; $n and $m are the same as numbers. */
static void fill_in(struct caption *caption, uint8_t name)
{
    struct machine *m = caption->m;
    const struct stape *vm = machine_vm(m);
    cell c = name == 'b' || name == 'm' ? vm->buffer : stape_coming_step(m).operand;
    if (name == 'o' || name == 'b') {
        stape_name_cell(&caption->view, vm, c);
        return;
    }
    integer n = stape_cell_to_integer(m, c);
    integer_print(&caption->view.text, n);
    integer_release(m, n);
    if (is_loop(c) && !has_digit(as_loop(c)))
        sink_text(&caption->view.text, " (a loop with no digit)");
}

static enum obstacle obstacle_to(struct machine *m, uint32_t op, cell operand)
{
    const struct stape *vm = machine_vm(m);
    if (operand == STAPLES && caption_is_among(op, "CXV<>+*#M%@I={"))
        return ON_THE_STAPLES;
    if (caption_is_among(op, "+*M%@I") && glance_at_number(m, operand) == NO_INTEGER)
        return NOT_A_NUMBER;
    if (caption_is_among(op, "={") && !is_loop(operand))
        return NOT_A_LOOP;
    return caption_is_among(op, "VOQ") && vm->buffer == STAPLES ? EMPTY_BUFFER : NO_OBSTACLE;
}

static unsigned choose(struct machine *m, uint32_t op, const struct stape_step *step)
{
    const struct stape *vm = machine_vm(m);
    cell operand = step->operand;
    if (op == '?')
        return step->instruction == STAPLES ? 2 : is_loop(step->instruction);
    if (op == 'L' && step->ip == step->dp)
        return 2;
    if (op == 'L')
        return operand != STAPLES && stape_cell_matches(m, operand, vm->buffer);
    if (op == 'O' || op == 'Q')
        return is_loop(vm->buffer) && stape_loop_has_inner(as_loop(vm->buffer));
    if (op == '+' || op == '*')
        return glance_at_number(m, vm->buffer) != NO_INTEGER;
    if (op == 'I')
        return integer_is_negative(glance_at_number(m, operand));
    if (op == 'M')
        return integer_index(glance_at_number(m, operand)) <= UINT8_MAX;
    return op == '_' || op == '}' ? vm->loop->parent != NULL : is_char(operand);
}

void stape_word_step(struct machine *m, struct caption *caption)
{
    const struct stape_step step = stape_coming_step(m);
    cell c = step.instruction;
    uint32_t op = op_of(c);
    caption_begin(caption, is_loop(c) ? '[' : c == STAPLES ? ']' : cell_char(c), fill_in);
    enum obstacle obstacle = obstacle_to(m, op, step.operand);
    if (obstacle != NO_OBSTACLE)
        caption_say(caption, script_of_obstacles(), '?', obstacle);
    else
        caption_say(caption, script_of_instructions(), op, choose(m, op, &step));
}
