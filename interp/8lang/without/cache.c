/* Each segment is traced afresh. */
#include "interp/8lang/segment.h"

void lang8_start_cache(struct machine *m)
{
    (void)m;
}

void lang8_drop_cache(struct machine *m)
{
    (void)m;
}

struct segment *lang8_cached_segment(const struct lang8 *vm, const struct heading *from)
{
    (void)vm;
    (void)from;
    return NULL;
}
