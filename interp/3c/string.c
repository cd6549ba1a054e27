#include "interp/3c/value.h"

#include <string.h>

/*
 * Room on both sides of a long string. Joining to either end of what is written there copies only
 * the new part, and disturbs no string that shares the reel, so building a string takes linear
 * time.
 */
struct reel {
    unsigned references;
    uint8_t *first, *last, *end; /* written so far: [first, last) */
    uint8_t bytes[];
};

enum { SHORTEST_ON_REEL = 64 };

void string_text(struct text *text, value string)
{
    if (value_is_char(string)) {
        text->bytes = text->one_char;
        text->length = utf8_encode((uint32_t)(string >> 2), text->one_char);
    } else {
        text->bytes = ((const struct string *)string)->bytes;
        text->length = ((const struct string *)string)->box.length;
    }
}

struct string *string_new(struct machine *m, unsigned length)
{
    struct string *string = box_new(m, KIND_STRING, length, sizeof *string + length);
    string->bytes = (uint8_t *)(string + 1);
    string->reel = NULL;
    return string;
}

value string_from_bytes(struct machine *m, const uint8_t *bytes, unsigned length)
{
    struct string *string = string_new(m, length);
    if (length > 0)
        memcpy(string->bytes, bytes, length);
    return (value)string;
}

void string_leave_reel(struct machine *m, struct string *string)
{
    if (string->reel && --string->reel->references == 0)
        machine_free(m, string->reel);
}

static struct reel *reel_of(value string)
{
    return value_is_char(string) ? NULL : ((struct string *)string)->reel;
}

/* Returns an empty reel with room to grow, or NULL if the string is short or the pool is. */
static struct reel *reel_new(struct machine *m, unsigned length)
{
    if (length < SHORTEST_ON_REEL || length > pool_available(&m->pool) / 8)
        return NULL;
    struct reel *reel = pool_alloc(&m->pool, sizeof *reel + 2 * (size_t)length);
    if (reel) {
        reel->references = 0;
        reel->first = reel->last = reel->bytes + length / 2;
        reel->end = reel->bytes + 2 * (size_t)length;
        machine_work(m, length);
    }
    return reel;
}

value string_join(struct machine *m, value first, value second)
{
    struct text head;
    struct text tail;
    string_text(&head, first);
    string_text(&tail, second);
    unsigned length = head.length + tail.length;

    uint8_t *bytes = NULL;
    struct reel *reel = reel_of(first);
    if (reel && head.bytes + head.length == reel->last &&
        tail.length <= (size_t)(reel->end - reel->last)) {
        bytes = reel->last - head.length;
        reel->last += tail.length;
    } else if ((reel = reel_of(second)) != NULL && tail.bytes == reel->first &&
               head.length <= (size_t)(reel->first - reel->bytes)) {
        bytes = reel->first -= head.length;
    } else if ((reel = reel_new(m, length)) != NULL) {
        bytes = reel->first;
        reel->last += length;
    }

    struct string *joined = string_new(m, reel ? 0 : length);
    if (reel) {
        reel->references++;
        joined->reel = reel;
        joined->bytes = bytes;
        joined->box.length = length;
    }
    if (joined->bytes != head.bytes)
        memcpy(joined->bytes, head.bytes, head.length);
    if (joined->bytes + head.length != tail.bytes)
        memcpy(joined->bytes + head.length, tail.bytes, tail.length);
    value_release(m, first);
    value_release(m, second);
    return (value)joined;
}

value string_repeat(struct machine *m, value string, integer times)
{
    struct text text;
    string_text(&text, string);
    unsigned length = 0;
    if (text.length > 0 && !integer_is_negative(times)) {
        unsigned count = integer_index(times);
        if (count > POOL_MAX_SIZE / text.length)
            machine_out_of_memory(m);
        length = count * text.length;
    }
    struct string *repeated = string_new(m, length);
    for (unsigned done = 0; done < length; done += text.length)
        memcpy(repeated->bytes + done, text.bytes, text.length);
    value_release(m, string);
    integer_release(m, times);
    return (value)repeated;
}

value string_rotate(struct machine *m, value string, bool left)
{
    struct text text;
    string_text(&text, string);
    if (text.length == 0)
        machine_fail(m, PACKED("the string is empty"));
    unsigned cut = left ? 1 : text.length - 1;
    while (cut < text.length && utf8_is_continuation(text.bytes[cut]))
        cut = left ? cut + 1 : cut - 1;

    struct string *rotated = string_new(m, text.length);
    memcpy(rotated->bytes, text.bytes + cut, text.length - cut);
    memcpy(rotated->bytes + text.length - cut, text.bytes, cut);
    value_release(m, string);
    return (value)rotated;
}
