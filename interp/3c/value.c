#include "interp/3c/value.h"

enum kind c3_kind(value v)
{
    if (integer_is_small(v))
        return KIND_INTEGER;
    if (value_is_packed_double(v))
        return KIND_DOUBLE;
    return value_is_char(v) ? KIND_STRING : ((const struct box *)v)->kind;
}

void c3_release(struct machine *m, value v)
{
    struct box *box = (struct box *)v;
    if (!value_is_boxed(v) || --box->references > 0)
        return;
    struct string_room *room = box->kind == KIND_STRING ? ((struct string *)box)->room : NULL;
    if (room && --room->references == 0)
        machine_free(m, room);
    machine_free(m, box);
}
