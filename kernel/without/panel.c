/* panel_is_wanted is always false, so no run asks for one. */
#include "kernel/parts.h"

void panel_recover(void)
{
}
