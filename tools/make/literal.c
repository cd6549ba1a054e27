#include "tools/make/literal.h"

#include <stdint.h>
#include <stdio.h>

/* Octal escapes leave no room for trigraphs, or for a digit to extend the escape before it. */
void literal_write(const void *bytes, size_t size)
{
    putchar('"');
    for (size_t i = 0; i < size; i++)
        printf(i % 24 == 23 ? "\\%03o\"\n     \"" : "\\%03o", ((const uint8_t *)bytes)[i]);
    putchar('"');
}
