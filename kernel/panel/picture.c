#include "kernel/panel/picture.h"

#include "interp/unicode.h"

#include <string.h>

/* Rows and columns count from 1. */
enum { FRAME_ROWS = DISPLAY_SIDE + 2, HINT_ROW = FRAME_ROWS + 1, OUTPUT_ROW = HINT_ROW + 2 };
enum { PIXEL_ROW = 2, PIXEL_COLUMN = 3, PIXEL_WIDTH = 2 };
enum { SLOT_COLUMN = 17, SLOT_WIDTH = 31, NAME_WIDTH = 8, BAR_WIDTH = 8 };
enum { UNKNOWN = 0xFF };

enum hint {
    HINT_BUTTONS = 1,
    HINT_SLIDER = 2,
    HINT_SLIDERS = 4,
    HINT_MORE = 8,
    HINT_RUNNING = 16,
    HINT_ENDED = 32,
    HINT_UNSEEN = 64,
};

static void go_to(struct picture *picture, unsigned row, unsigned column)
{
    if (!picture->is_drawing)
        sink_text(picture->screen, "\0337");
    picture->is_drawing = true;
    print(picture->screen, "\033[%u;%uH", row, column);
}

static void repeat(struct sink *out, const char *text, unsigned count)
{
    while (count-- > 0)
        sink_text(out, text);
}

void picture_open(struct picture *picture, uint8_t columns, uint8_t rows)
{
    struct sink *out = picture->screen;
    sink_text(out, PICTURE_FAREWELL);
    repeat(out, "\r\n", rows - 1U);
    sink_text(out, "\033[m\033[H");
    for (unsigned row = 1; row < OUTPUT_ROW; row++) {
        bool is_edge = row == 1 || row == FRAME_ROWS;
        if (row <= FRAME_ROWS) {
            sink_text(out, row == 1 ? "┌" : is_edge ? "└" : "│");
            repeat(out, is_edge ? "─" : " ", DISPLAY_SIDE * PIXEL_WIDTH + 2);
            sink_text(out, row == 1 ? "┐" : is_edge ? "┘" : "│");
        }
        sink_text(out, "\033[K\r\n");
    }
    print(out, "\033[J\033[%ur\033[%uH", OUTPUT_ROW, OUTPUT_ROW);
    picture->columns = columns;
    picture->hints = UNKNOWN;
    memset(picture->pixels, UNKNOWN, sizeof picture->pixels);
    memset(picture->slots, UNKNOWN, sizeof picture->slots);
}

static void update_pixels(struct picture *picture, const uint8_t *pixels)
{
    static const char shades[][sizeof "██"] = {"· ", "░░", "▒▒", "▓▓", "██"};
    static const uint8_t shade_of[BRIGHTEST + 1] = {0, 1, 1, 2, 2, 2, 3, 3, 3, 4};
    uint8_t *shown = picture->pixels;
    for (unsigned row = 0; row < DISPLAY_SIDE; row++) {
        bool is_there = false;
        for (unsigned column = 0; column < DISPLAY_SIDE; column++, shown++) {
            uint8_t shade = shade_of[*pixels++];
            bool has_changed = *shown != shade;
            if (has_changed && !picture->is_drawing)
                sink_text(picture->screen, "\0337\033[0;1;31m");
            picture->is_drawing |= has_changed;
            if (has_changed && !is_there)
                go_to(picture, PIXEL_ROW + row, PIXEL_COLUMN + PIXEL_WIDTH * column);
            if (has_changed)
                sink_text(picture->screen, shades[shade]);
            is_there = has_changed;
            *shown = shade;
        }
    }
    if (picture->is_drawing)
        sink_text(picture->screen, "\033[m");
}

static void write_bar(struct sink *line, int32_t value, int32_t least, int32_t most)
{
    for (int32_t i = 0; i < BAR_WIDTH; i++)
        sink_text(line, (value - least) * BAR_WIDTH > i * (most - least) ? "█" : "░");
    print(line, " %d", (int)value);
}

static void write_state(struct sink *line, const struct slot *slot)
{
    if (slot->action == PINS_READ) {
        sink_text(line, slot_reads_low(slot) ? "● reads 0" : "○ reads 1");
    } else if (slot->action == PINS_ANALOG) {
        write_bar(line, slot->value, 0, HIGHEST_ANALOG);
    } else if (slot->action == PINS_TEMPERATURE) {
        write_bar(line, slot->value, COLDEST, HOTTEST);
        sink_text(line, " °C");
    } else if (slot->action == PINS_PWM) {
        write_bar(line, slot->value, 0, 100);
        sink_byte(line, '%');
    } else if (slot->action == PINS_TONE) {
        sink_text(line, slot->value != 0 ? "♪ " : "○ ");
        print(line, slot->value != 0 ? "%d Hz" : "quiet", (int)slot->value);
    } else if (slot->action == PINS_LED) {
        sink_text(line, slot->value != 0 ? "● on" : "○ off");
    } else {
        sink_text(line, slot->value != 0 ? "● high" : "○ low");
    }
}

/* The name is the program's text, so anything that might not take one column is replaced. */
static void write_label(struct sink *line, const struct slot *slot, bool is_chosen)
{
    if (slot->action == PINS_READ)
        print(line, "[%c] ", slot->key);
    else
        sink_text(line, is_chosen ? "[↕] " : "    ");
    const char *name = slot->name;
    for (unsigned i = 0; i < NAME_WIDTH; i++) {
        uint8_t c = *name != '\0' ? (uint8_t)*name++ : ' ';
        sink_byte(line, c >= ' ' && c <= '~' ? c : '?');
    }
    sink_byte(line, ' ');
}

static void draw_slot(struct picture *picture, const struct slot *slot, bool is_chosen)
{
    struct sink *out = picture->screen;
    struct sink line = {.next = picture->line, .end = picture->line + sizeof picture->line};
    write_label(&line, slot, is_chosen);
    write_state(&line, slot);
    unsigned width = 0;
    for (const uint8_t *byte = picture->line; byte != line.next; byte++) {
        width += !utf8_is_continuation(*byte);
        sink_byte(out, *byte);
    }
    sink_repeat(out, ' ', SLOT_WIDTH - smaller(width, SLOT_WIDTH));
}

static unsigned room_for_slots(const struct picture *picture)
{
    return picture->columns >= SLOT_COLUMN + 2 * SLOT_WIDTH ? MOST_SLOTS : FRAME_ROWS;
}

static void update_slots(struct picture *picture, const struct model *model)
{
    for (unsigned i = 0; i < smaller(model->count, room_for_slots(picture)); i++) {
        const struct slot *slot = &model->slots[i];
        bool is_chosen = slot == model->slider && slot_slides(slot);
        uint16_t value = slot->action == PINS_READ ? slot_reads_low(slot) : (uint16_t)slot->value;
        uint32_t look = (uint32_t)(value << 8 | slot->action << 1 | is_chosen);
        if (look == picture->slots[i])
            continue;
        picture->slots[i] = look;
        if (i < FRAME_ROWS)
            go_to(picture, 1 + i, SLOT_COLUMN);
        else
            go_to(picture, 1 + i - FRAME_ROWS, SLOT_COLUMN + SLOT_WIDTH);
        draw_slot(picture, slot, is_chosen);
    }
}

static unsigned find_hints(const struct picture *picture, const struct model *model)
{
    if (model->has_ended)
        return model->is_unseen ? HINT_ENDED | HINT_UNSEEN : HINT_ENDED;
    unsigned hints = HINT_RUNNING;
    if (model->has_overflowed || model->count > room_for_slots(picture))
        hints |= HINT_MORE;
    for (unsigned i = 0; i < model->count; i++) {
        if (model->slots[i].action == PINS_READ)
            hints |= HINT_BUTTONS;
        if (slot_slides(&model->slots[i]))
            hints |= hints & HINT_SLIDER ? HINT_SLIDERS : HINT_SLIDER;
    }
    return hints;
}

/* Those that do not fit go on in the row below, which is otherwise left free. */
static void update_hints(struct picture *picture, unsigned hints)
{
    static const char *const sentences[] = {
        "A key in [ ] presses; Space holds. ",
        "Up and Down slide. ",
        "Tab picks. ",
        "Not all pins fit. ",
        "Ctrl-C ends.",
        "The run is over, so all is dark and quiet. ",
        "A wait would keep the last picture.",
    };
    if (hints == picture->hints)
        return;
    picture->hints = (uint8_t)hints;
    for (unsigned row = OUTPUT_ROW - 1; row >= HINT_ROW; row--) {
        go_to(picture, row, 1);
        sink_text(picture->screen, "\033[K");
    }
    for (size_t i = 0, width = 0; i < COUNT(sentences); i++) {
        if (!(hints >> i & 1))
            continue;
        width += strlen(sentences[i]);
        if (width > picture->columns) {
            go_to(picture, HINT_ROW + 1, 1);
            width = strlen(sentences[i]);
        }
        sink_text(picture->screen, sentences[i]);
    }
}

bool picture_update(struct picture *picture, const struct model *model)
{
    picture->is_drawing = false;
    update_pixels(picture, model->pixels);
    update_slots(picture, model);
    update_hints(picture, find_hints(picture, model));
    if (picture->is_drawing)
        sink_text(picture->screen, "\0338");
    return picture->is_drawing;
}
