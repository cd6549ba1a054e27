#include "kernel/ymodem/header.h"

#include "interp/pool.h"

static void add_to_path(struct header *header, uint8_t byte)
{
    if (byte == '\0') {
        header->state = IN_SIZE;
        return;
    }
    header->has_path = true;
    if (byte == '/' || byte == '\\')
        header->name_length = 0;
    else if (header->name_length < sizeof header->name - 1)
        header->name[header->name_length++] = (char)byte;
    header->name[header->name_length] = '\0';
}

static void add_to_size(struct header *header, uint8_t byte)
{
    if (is_digit(byte)) {
        bool too_large = header->size > POOL_MAX_SIZE / 10;
        header->size = too_large ? POOL_MAX_SIZE + 1 : header->size * 10 + byte - '0';
        header->has_digits = true;
    } else {
        header->state = header->has_digits && byte <= ' ' ? SIZE_KNOWN : SIZE_UNKNOWN;
    }
}

void header_add(struct header *header, uint8_t byte)
{
    if (header->state == IN_PATH)
        add_to_path(header, byte);
    else if (header->state == IN_SIZE)
        add_to_size(header, byte);
}
