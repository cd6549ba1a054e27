#include "interp/caption.h"
#include "interp/3c/3c.h"

static const struct message *script_in_code(void)
{
    return MESSAGE(
        ": push $n\n"
        "> enter feed mode\n"
        "_ read a line, and push it\n"
        ". print $a\n"
        "d duplicate $a\n"
        "/ discard $a\n"
        "+ {add|join} $a and $b\n"
        "* {multiply $a by $b|repeat $a $b times|repeat $b $a times}\n"
        "- negate $a\n"
        "& divide 1 by $a\n"
        "i turn $a into an integer\n"
        "a turn $a into {the number that its bytes make|its character code}\n"
        ", store $a in the slot of $h\n"
        "= push $s, from the slot of $t\n"
        "x the top is $a, {so stay on this line|so drop to $d|a string, so stay on this line}\n"
        "v drop to $d\n"
        "k climb to $u\n"
        "j jump to $t\n"
        "V drop to the start of $d\n"
        "K climb to the start of $u\n"
        "J jump to the start of $t\n"
        "c call $t\n"
        "r return to the call at $r\n"
        "q end the program\n"
        "A turn $a into a character\n"
        "$ split $a into characters\n"
        "[ rotate $a to the left\n"
        "] rotate $a to the right\n"
        "? do nothing{| without --upstream}");
}

static const struct message *script_in_feed(void)
{
    return MESSAGE(
        ": {start a string|push the string \"$f\"}\n"
        "| {leave feed mode|add it to the string}\n"
        "? {do nothing, between strings|add it to the string}");
}

static const struct message *script_off_the_line(void)
{
    return MESSAGE(
        "j this led past the end of a line, or of the program\n"
        "n come to the end of the line, from {the start|the $c}\n"
        "? run past the end of the line, having come from {the start|the $c}");
}

static void name_line(struct machine *m, struct sink *text, unsigned line)
{
    const struct c3 *vm = machine_vm(m);
    if (line < vm->grid.lines)
        print(text, MESSAGE("line %u [%u]"), line + 1 + m->source.lines_skipped, line);
    else
        print(text, MESSAGE("a line that is not there"));
}

static void name_place(struct machine *m, struct sink *text, const uint8_t *cell)
{
    const struct c3 *vm = machine_vm(m);
    unsigned line = 0;
    while (grid_line(&vm->grid, line + 1) <= cell)
        line++;
    print(text, MESSAGE("%u:%u"), line + 1 + m->source.lines_skipped,
          (unsigned)(cell - grid_line(&vm->grid, line)) + 1);
}

/* Borrows the value at that depth. */
static value operand(struct machine *m, unsigned depth)
{
    const struct c3 *vm = machine_vm(m);
    if (vm->top - vm->bottom <= (ptrdiff_t)depth)
        machine_fail(m, MESSAGE("too few values on the stack"));
    return *(vm->top - 1 - depth);
}

static unsigned index_on_top(struct machine *m)
{
    integer n = c3_to_integer(m, value_retain(operand(m, 0)));
    integer_release(m, n);
    return integer_index(n);
}

/*
 * $a and $b are the operands, $n the next cell and $f the string so far. $h is this line, $d and $u
 * the ones down and up, $t the one on top and $s its slot. $r is the latest call, and $c jump.
 */
static void fill_in(struct caption *caption, uint8_t name)
{
    struct machine *m = caption->m;
    const struct c3 *vm = machine_vm(m);
    struct view *view = &caption->view;
    struct sink *text = &view->text;
    if (name == 'a' || name == 'b') {
        c3_draw_value(m, view, operand(m, name == 'b'));
    } else if (name == 'n') {
        c3_draw_value(m, view, value_of_char(grid_char(&vm->grid, vm->next + 1)));
    } else if (name == 's') {
        if (index_on_top(m) >= vm->grid.lines)
            machine_fail(m, MESSAGE("no such line: the last is %u"), vm->grid.lines - 1);
        c3_draw_value(m, view, vm->slots[index_on_top(m)]);
    } else if (name == 'f') {
        print(text, "%.*s", (int)vm->text.length, (const char *)vm->text.data);
    } else if (name == 'r') {
        if (vm->calls.length == 0)
            machine_fail(m, MESSAGE("there is no call to return from"));
        name_place(m, text,
                   ((struct call *)((uint8_t *)vm->calls.data + vm->calls.length))[-1].next - 1);
    } else if (name == 'c') {
        print(text, MESSAGE("%c at "), *vm->came_from);
        name_place(m, text, vm->came_from);
    } else {
        name_line(m, text,
                  name == 't' ? index_on_top(m) : vm->line + (name == 'd') - (name == 'u'));
    }
}

static bool is_string(struct machine *m, unsigned depth)
{
    return c3_kind(operand(m, depth)) == KIND_STRING;
}

/* For the instructions that refuse an empty string. */
static bool is_one_byte(struct machine *m)
{
    struct text text;
    if (!is_string(m, 0))
        return false;
    c3_string_text(&text, operand(m, 0));
    if (text.length == 0)
        machine_fail(m, MESSAGE("the string is empty"));
    return text.length == 1;
}

/* Given the wrong kinds, the instruction itself is asked why: it fails before it does anything. */
static unsigned choose(struct machine *m, uint32_t op)
{
    if (op == '+' && is_string(m, 0) != is_string(m, 1))
        c3_add(m, operand(m, 0), operand(m, 1));
    if (op == '-' && is_string(m, 0))
        c3_negate(m, operand(m, 0));
    if (op == '&' && (is_string(m, 0) || c3_is_zero(operand(m, 0))))
        c3_invert(m, operand(m, 0));
    if (op == 'i')
        index_on_top(m);
    if (op == '*' && (is_string(m, 0) || is_string(m, 1))) {
        if (c3_kind(operand(m, is_string(m, 0))) != KIND_INTEGER)
            c3_multiply(m, operand(m, 0), operand(m, 1));
        return is_string(m, 0) ? 1 : 2;
    }
    if (op == 'x')
        return is_string(m, 0) ? 2 : c3_is_zero(operand(m, 0));
    if (op == 'A' && !unicode_is_scalar(integer_index(operand(m, 0))))
        machine_fail(m, MESSAGE("the top is not a Unicode character code"));
    if (caption_is_among(op, "a[]"))
        return is_one_byte(m);
    return op == '+' && is_string(m, 0);
}

void c3_word_step(struct machine *m, struct caption *caption)
{
    const struct c3 *vm = machine_vm(m);
    uint32_t op = grid_char(&vm->grid, vm->lost_at ? vm->lost_at : vm->next);
    bool is_off_the_line = *vm->next == GRID_STOP || op == '\n';
    uint32_t named = is_off_the_line && !vm->lost_at ? '\n' : op;
    if (op == ':' && vm->feed == FEED_OFF) {
        view_cell(&caption->view, op);
        named = grid_char(&vm->grid, vm->next + 1);
    }
    caption_begin(caption, named, fill_in);
    if (is_off_the_line)
        caption_say(caption, script_off_the_line(),
                    vm->lost_at  ? 'j'
                    : op == '\n' ? 'n'
                                 : '?',
                    vm->came_from != NULL);
    else if (vm->feed != FEED_OFF)
        caption_say(caption, script_in_feed(), op, vm->feed == FEED_LOADING);
    else if (!m->job->options.upstream && caption_is_among(op, "A$[]"))
        caption_say(caption, script_in_code(), '?', 1);
    else
        caption_say(caption, script_in_code(), op, choose(m, op));
}
