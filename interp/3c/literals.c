#include "interp/3c/literals.h"

#include <string.h>

static unsigned number_between(const uint8_t *opening, const uint8_t *closing)
{
    enum { MOST_DIGITS = 8 }; /* so that it is small on every CPU */
    unsigned number = 0;
    const uint8_t *digit = opening + 1;
    for (; is_digit(*digit) && digit - opening <= MOST_DIGITS; digit++)
        number = number * 10 + (*digit - (unsigned)'0');
    return digit == closing && digit != opening + 1 ? number : NO_NUMBER;
}

void c3_keep_literal(struct machine *m, const uint8_t *closing, value string)
{
    enum { LONGEST_KEPT = 200, SHARE_OF_POOL = 16 };
    struct c3 *vm = machine_vm(m);
    size_t table_size = KEPT_LITERALS * sizeof(struct literal);
    const uint8_t *opening = closing - 1;
    while (*opening != ':')
        opening--;
    unsigned steps = (unsigned)(closing - opening) + 1;
    if (steps > LONGEST_KEPT || pool_available(&m->pool) / SHARE_OF_POOL < table_size)
        return;
    if (!vm->literals) {
        vm->literals = pool_alloc(&m->pool, table_size);
        if (!vm->literals)
            return;
        memset(vm->literals, 0, table_size);
    }
    struct literal *literal = literal_at(vm, opening);
    if (literal->opening)
        c3_release(m, literal->string);
    *literal =
        (struct literal){opening, value_retain(string), steps, number_between(opening, closing)};
}

void c3_drop_literals(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    for (unsigned i = 0; vm->literals && i < KEPT_LITERALS; i++)
        if (vm->literals[i].opening)
            c3_release(m, vm->literals[i].string);
    machine_free(m, vm->literals);
    vm->literals = NULL;
}
