/*
 * The common instructions, with the state in registers. Every step moves the head one cell to the
 * right, so this counts no steps: it runs only to the end of a lap, and charges for the distance.
 */
#include "interp/8track/8track.h"

/* Reads the digits and '.' at *next, if they are all there, and too few to overflow. */
INLINE bool read_number(const uint32_t **next, uint32_t *number)
{
    enum { SAFE_DIGITS = 9 };
    const uint32_t *scan = *next;
    uint32_t value = *scan++ - '0';
    if (UNLIKELY(value >= 10))
        return false;
    uint32_t digit = *scan++ - '0';
    if (digit < 10) {
        do {
            value = value * 10 + digit;
            digit = *scan++ - '0';
        } while (digit < 10);
        if (UNLIKELY(scan - *next > SAFE_DIGITS + 1))
            return false;
    }
    if (UNLIKELY(digit + '0' != '.'))
        return false;
    *next = scan;
    *number = value;
    return true;
}

/* The cell before `next` on the track with that number, or NULL if that has no cells of its own. */
INLINE uint32_t *named_cell(const struct track8 *vm, const uint32_t *next, uint32_t number)
{
    unsigned track = number + vm->numbering;
    if (UNLIKELY(track >= vm->track_count || !vm->tracks[track]))
        return NULL;
    return &vm->tracks[track][next - 1 - vm->cells];
}

/* The cell in line with `next` on the track above or below, or NULL if that has no cells. */
INLINE const uint32_t *change_track(struct track8 *vm, const uint32_t *next, bool down)
{
    unsigned track = down ? vm->track + 1 : vm->track - 1;
    if (UNLIKELY(track >= vm->track_count || !vm->tracks[track]))
        return NULL;
    next = vm->tracks[track] + (next - vm->cells);
    vm->cells = vm->tracks[track];
    vm->track = track;
    return next;
}

struct head {
    const uint32_t *next;
    uint32_t *top;
};

INLINE bool run_number(const struct track8 *vm, struct head *head, uint32_t op)
{
    uint32_t number = 0;
    const uint32_t *after = head->next;
    if (head->top == (op == ']' ? vm->bottom : vm->ceiling) || !read_number(&after, &number))
        return false;
    uint32_t *cell = op == '>' ? &number : named_cell(vm, after, number);
    if (!cell)
        return false;
    if (op == ']')
        *cell = *--head->top;
    else
        *head->top++ = *cell;
    head->next = after;
    return true;
}

INLINE bool run_arithmetic(const struct track8 *vm, struct head *head, uint32_t op)
{
    uint32_t *top = head->top - 1;
    if (top <= vm->bottom || (op == '%' && top[-1] == 0))
        return false;
    top[-1] = track8_calculate(op, top[0], top[-1]);
    head->top = top;
    return true;
}

INLINE bool run_move(struct track8 *vm, struct head *head, bool down)
{
    const uint32_t *next = change_track(vm, head->next, down);
    if (next)
        head->next = next;
    return next != NULL;
}

INLINE bool run_branch(struct track8 *vm, struct head *head, bool down)
{
    if (head->top == vm->bottom || (head->top[-1] != 0 && !run_move(vm, head, down)))
        return false;
    head->top--;
    return true;
}

/* Returns false, with nothing changed, at the end of the track or for anything out of the way. */
INLINE bool run_instruction(struct track8 *vm, struct head *head, uint32_t op)
{
    switch (op) {
    case ' ':
        while (*head->next == ' ')
            head->next++;
        return true;
    case '>':
        return run_number(vm, head, '>');
    case '|':
        return run_number(vm, head, '|');
    case ']':
        return run_number(vm, head, ']');
    case '+':
        return run_arithmetic(vm, head, '+');
    case '*':
        return run_arithmetic(vm, head, '*');
    case '-':
    case '%':
    case '=':
        return run_arithmetic(vm, head, op);
    case '#':
        return run_move(vm, head, true);
    case '^':
        return run_move(vm, head, false);
    case '\\':
    case '/':
        return run_branch(vm, head, op == '\\');
    case '~':
        if (head->top == vm->bottom || head->top == vm->ceiling)
            return false;
        head->top[0] = head->top[-1];
        head->top++;
        return true;
    case '!':
        if (head->top == vm->bottom)
            return false;
        head->top[-1] = head->top[-1] == 0;
        return true;
    case ',':
        head->top -= head->top != vm->bottom;
        return true;
    default:
        return false;
    }
}

void track8_run_laps(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    struct head head = {vm->cells + vm->column, vm->top};
    unsigned budget = m->budget + vm->column; /* as it was at the start of the lap */
    unsigned column = vm->column;
    while (budget >= vm->width) {
        while (run_instruction(vm, &head, *head.next++))
            continue;
        column = (unsigned)(head.next - 1 - vm->cells);
        if (column != vm->width)
            break;
        budget -= column;
        column = 0;
        head.next = vm->cells;
    }
    m->budget = budget - column;
    vm->column = column;
    vm->top = head.top;
}
