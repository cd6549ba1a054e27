#include "kernel/panel/picture.h"

#include "interp/unicode.h"

#include <string.h>

/* Rows and columns count from 1. */
enum { FRAME_ROWS = DISPLAY_SIDE + 2, HINT_ROW = FRAME_ROWS + 1, OUTPUT_ROW = HINT_ROW + 2 };
enum { PIXEL_ROW = 2, PIXEL_COLUMN = 3, PIXEL_WIDTH = 2 };
enum { SLOT_COLUMN = 17, SLOT_WIDTH = 31, NAME_WIDTH = 8, BAR_WIDTH = 8 };
enum { UNKNOWN = 0xFF };

enum hint { HINT_BUTTONS = 1, HINT_SLIDER = 2, HINT_SLIDERS = 4, HINT_MORE = 8, HINT_ENDED = 16 };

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

static void draw_frame(struct picture *picture, unsigned columns)
{
    struct sink *out = picture->screen;
    sink_text(out, "\033[r\033[m\033[H");
    for (unsigned row = 1; row < OUTPUT_ROW; row++) {
        bool is_edge = row == 1 || row == FRAME_ROWS;
        if (row <= FRAME_ROWS) {
            sink_text(out, row == 1 ? "┌" : is_edge ? "└" : "│");
            repeat(out, is_edge ? "─" : " ", DISPLAY_SIDE * PIXEL_WIDTH + 2);
            sink_text(out, row == 1 ? "┐" : is_edge ? "┘" : "│");
        }
        sink_text(out, "\033[K\r\n");
    }
    print(out, "\033[%ur", OUTPUT_ROW);
    picture->is_wide = columns >= SLOT_COLUMN + 2 * SLOT_WIDTH;
    picture->hints = UNKNOWN;
    memset(picture->pixels, UNKNOWN, sizeof picture->pixels);
    memset(picture->slots, UNKNOWN, sizeof picture->slots);
}

void picture_open(struct picture *picture, unsigned columns, unsigned rows)
{
    repeat(picture->screen, "\r\n", rows - 1);
    draw_frame(picture, columns);
    print(picture->screen, "\033[%uH", OUTPUT_ROW);
}

void picture_reopen(struct picture *picture, unsigned columns)
{
    draw_frame(picture, columns);
    sink_text(picture->screen, "\033[999H\r\n");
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
    return picture->is_wide ? MOST_SLOTS : FRAME_ROWS;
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
    unsigned hints =
        model->has_overflowed || model->count > room_for_slots(picture) ? HINT_MORE : 0;
    for (unsigned i = 0; i < model->count; i++) {
        if (model->slots[i].action == PINS_READ)
            hints |= HINT_BUTTONS;
        if (slot_slides(&model->slots[i]))
            hints |= hints & HINT_SLIDER ? HINT_SLIDERS : HINT_SLIDER;
    }
    return hints;
}

/* On a narrow screen they run on into the row that is left free below. */
static void update_hints(struct picture *picture, unsigned hints)
{
    static const char *const words[] = {
        "[Keys] press; Space holds. ",
        "↑ ↓ slide. ",
        "Tab picks. ",
        "Not all pins fit. ",
        "The run is over, so all is dark and quiet.",
    };
    if (hints == picture->hints)
        return;
    picture->hints = (uint8_t)hints;
    for (unsigned row = OUTPUT_ROW - 1; row >= HINT_ROW; row--) {
        go_to(picture, row, 1);
        sink_text(picture->screen, "\033[K");
    }
    for (unsigned i = 0; i < COUNT(words); i++)
        if (hints >> i & 1)
            sink_text(picture->screen, words[i]);
    if (hints != HINT_ENDED)
        sink_text(picture->screen, "Ctrl-C ends.");
}

bool picture_update(struct picture *picture, const struct model *model, bool has_ended)
{
    picture->is_drawing = false;
    update_pixels(picture, model->pixels);
    update_slots(picture, model);
    update_hints(picture, has_ended ? HINT_ENDED : find_hints(picture, model));
    if (picture->is_drawing)
        sink_text(picture->screen, "\0338");
    return picture->is_drawing;
}
