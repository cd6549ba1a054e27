#include "interp/3c/string.h"

#include <string.h>

enum { SHORTEST_WITH_ROOM = 64 };

void c3_string_text(struct text *text, value string)
{
    if (value_is_char(string)) {
        text->bytes = text->one_char;
        text->length = utf8_encode(value_char(string), text->one_char);
    } else {
        text->bytes = ((const struct string *)string)->bytes;
        text->length = ((const struct string *)string)->box.length;
    }
}

struct string *c3_string_new(struct machine *m, unsigned length)
{
    struct string *string = box_new(m, KIND_STRING, length, sizeof *string + length);
    string->bytes = (uint8_t *)(string + 1);
    string->room = NULL;
    return string;
}

value c3_string_from_bytes(struct machine *m, const uint8_t *bytes, unsigned length)
{
    struct string *string = c3_string_new(m, length);
    if (length > 0)
        memcpy(string->bytes, bytes, length);
    return (value)string;
}

static struct string_room *room_of(value string)
{
    return value_is_char(string) ? NULL : ((struct string *)string)->room;
}

/* Returns empty room to grow in, or NULL if the string is short or the pool is. */
static struct string_room *room_new(struct machine *m, unsigned length)
{
    if (length < SHORTEST_WITH_ROOM || length > pool_available(&m->pool) / 8)
        return NULL;
    struct string_room *room = pool_alloc(&m->pool, sizeof *room + 2 * (size_t)length);
    if (room) {
        room->references = 0;
        room->first = room->last = room->bytes + length / 2;
        room->end = room->bytes + 2 * (size_t)length;
        machine_work(m, length);
    }
    return room;
}

value c3_string_join(struct machine *m, value first, value second)
{
    struct text head;
    struct text tail;
    c3_string_text(&head, first);
    c3_string_text(&tail, second);
    unsigned length = head.length + tail.length;
    if (LARGE_CPU && (head.length == 0 || tail.length == 0)) {
        c3_release(m, head.length == 0 ? first : second);
        return head.length == 0 ? second : first;
    }

    uint8_t *bytes = NULL;
    struct string_room *room = room_of(first);
    if (room && head.bytes + head.length == room->last &&
        tail.length <= (size_t)(room->end - room->last)) {
        bytes = room->last - head.length;
        room->last += tail.length;
    } else if ((room = room_of(second)) != NULL && tail.bytes == room->first &&
               head.length <= (size_t)(room->first - room->bytes)) {
        bytes = room->first -= head.length;
    } else if ((room = room_new(m, length)) != NULL) {
        bytes = room->first;
        room->last += length;
    }

    struct string *joined = c3_string_new(m, room ? 0 : length);
    if (room) {
        room->references++;
        joined->room = room;
        joined->bytes = bytes;
        joined->box.length = length;
    }
    if (joined->bytes != head.bytes)
        memcpy(joined->bytes, head.bytes, head.length);
    if (joined->bytes + head.length != tail.bytes)
        memcpy(joined->bytes + head.length, tail.bytes, tail.length);
    c3_release(m, first);
    c3_release(m, second);
    return (value)joined;
}

value c3_string_repeat(struct machine *m, value string, integer times)
{
    struct text text;
    c3_string_text(&text, string);
    unsigned length = 0;
    if (text.length > 0 && !integer_is_negative(times)) {
        unsigned count = integer_index(times);
        if (count > POOL_MAX_SIZE / text.length)
            machine_out_of_memory(m);
        length = count * text.length;
    }
    if (LARGE_CPU && times == integer_of(1))
        return string;

    /* Each copy doubles what is there. */
    struct string *repeated = c3_string_new(m, length);
    const uint8_t *from = text.bytes;
    for (unsigned done = 0, count = text.length; done < length; from = repeated->bytes) {
        memcpy(repeated->bytes + done, from, count);
        done += count;
        count = smaller(done, length - done);
    }
    c3_release(m, string);
    integer_release(m, times);
    return (value)repeated;
}

value c3_string_rotate(struct machine *m, value string, bool left)
{
    struct text text;
    c3_string_text(&text, string);
    if (text.length == 0)
        machine_fail(m, MESSAGE("the string is empty"));
    unsigned cut = left ? 1 : text.length - 1;
    while (cut < text.length && utf8_is_continuation(text.bytes[cut]))
        cut = left ? cut + 1 : cut - 1;

    struct string *rotated = c3_string_new(m, text.length);
    memcpy(rotated->bytes, text.bytes + cut, text.length - cut);
    memcpy(rotated->bytes + text.length - cut, text.bytes, cut);
    c3_release(m, string);
    return (value)rotated;
}
