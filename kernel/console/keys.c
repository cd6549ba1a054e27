#include "kernel/console/keys.h"

enum state { IN_TEXT, AFTER_ESCAPE, IN_NUMBER, AFTER_NUMBER };

/* The letter that ends a sequence, or the number before a ~. */
static const struct {
    uint8_t name;
    uint16_t key;
} sequences[] = {
    {'A', KEY_UP},   {'B', KEY_DOWN}, {'C', KEY_RIGHT}, {'D', KEY_LEFT},
    {'H', KEY_HOME}, {'F', KEY_END},  {1, KEY_HOME},    {7, KEY_HOME},
    {4, KEY_END},    {8, KEY_END},    {3, KEY_DELETE},
};

static int key_named(uint8_t name)
{
    for (unsigned i = 0; i < COUNT(sequences); i++)
        if (sequences[i].name == name)
            return sequences[i].key;
    return KEY_NONE;
}

static int continue_sequence(struct key_decoder *decoder, uint8_t byte)
{
    enum { BEYOND_EVERY_KEY = 25 };
    if (byte < '0' || byte >= '@') {
        decoder->state = IN_TEXT;
        return key_named(byte == '~' ? decoder->number : byte);
    }
    if (!is_digit(byte))
        decoder->state = AFTER_NUMBER;
    else if (decoder->state == IN_NUMBER)
        decoder->number = (uint8_t)smaller(decoder->number * 10U + byte - '0', BEYOND_EVERY_KEY);
    return KEY_NONE;
}

int keys_decode(struct key_decoder *decoder, uint8_t byte)
{
    /* A control key acts even inside a sequence, so that a lone Escape never holds up Ctrl-C. */
    if (byte < ' ' || decoder->state == IN_TEXT) {
        decoder->state = byte == KEY_ESCAPE ? AFTER_ESCAPE : IN_TEXT;
        return byte == KEY_ESCAPE ? KEY_NONE : byte;
    }
    if (decoder->state != AFTER_ESCAPE)
        return continue_sequence(decoder, byte);

    bool starts_sequence = byte == '[' || byte == 'O';
    decoder->state = starts_sequence ? IN_NUMBER : IN_TEXT;
    decoder->number = 0;
    return starts_sequence ? KEY_NONE : byte;
}
