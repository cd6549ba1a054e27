#include "kernel/panel/model.h"

#include "kernel/console/keys.h"

#include <string.h>

enum { PRESS_US = 120000, REPEAT_US = 65000, MOST_UNREAD = 4 };
enum { ANALOG_STEP = 64, ROOM_TEMPERATURE = 21 };

/* No word of a program has capitals, so these cannot be taken for a pin. */
static const char led_name[] = "LED", thermometer_name[] = "Chip";

static struct slot *find_slot(struct model *model, const char *name)
{
    for (struct slot *slot = model->slots; slot != model->slots + model->count; slot++)
        if (strcmp(slot->name, name) == 0)
            return slot;
    if (model->count == MOST_SLOTS) {
        model->has_overflowed = true;
        return NULL;
    }
    struct slot *added = &model->slots[model->count++];
    memcpy(added->name, name, strlen(name));
    return added;
}

void model_start(struct model *model)
{
    find_slot(model, led_name);
}

static bool is_key_taken(const struct model *model, char key)
{
    for (unsigned i = 0; i < model->count; i++)
        if (model->slots[i].key == key)
            return true;
    return false;
}

/* A button's initial, or else a pin's last digit, or else the first that is free. */
static char choose_key(const struct model *model, const char *name)
{
    char last = name[strlen(name) - 1];
    if (!is_digit((uint8_t)last) && (*name == 'a' || *name == 'b'))
        return *name;
    if (is_digit((uint8_t)last) && !is_key_taken(model, last))
        return last;
    const char *key = "1234567890xyz";
    while (is_key_taken(model, *key) && key[1] != '\0')
        key++;
    return *key;
}

static int32_t resting_answer(enum pin_action action)
{
    if (action == PINS_READ)
        return 1;
    return action == PINS_ANALOG ? (HIGHEST_ANALOG + 1) / 2 : ROOM_TEMPERATURE;
}

static int32_t answer_from(struct model *model, struct slot *slot, const int32_t *real)
{
    if (real && !slot->is_moved)
        slot->value = *real;
    if (slot_slides(slot)) {
        if (!model->slider || !slot_slides(model->slider))
            model->slider = slot;
        return slot->value;
    }
    if (slot->key == '\0')
        slot->key = choose_key(model, slot->name);
    /* Two presses need a 1 between them. */
    slot->was_low = slot->unread > 0 ? !slot->was_low : slot_reads_low(slot);
    if (slot->unread > 0 && slot->was_low)
        slot->unread--;
    return !slot->was_low;
}

int32_t model_follow(struct model *model, const struct pin_request *request, const int32_t *real)
{
    model->is_unseen |= (request_draws(request) && request->action != PINS_CLEAR) ||
                        (request->action == PINS_LED && request->value != 0);
    if (request_draws(request)) {
        memcpy(model->pixels, request->pixels, DISPLAY_PIXELS);
        return 0;
    }
    enum pin_action action = request->action;
    struct slot *slot = find_slot(model, action == PINS_LED           ? led_name
                                         : action == PINS_TEMPERATURE ? thermometer_name
                                                                      : request->pin);
    if (!slot)
        return real ? *real : resting_answer(action);
    bool asks = request_kinds[action].answer_bits > 0;
    if (!asks || slot->action != action) {
        slot->value = asks ? resting_answer(action) : (int32_t)request->value;
        slot->is_moved = false;
    }
    slot->action = (uint8_t)action;
    return asks ? answer_from(model, slot, real) : 0;
}

static void slide(struct slot *slot, int direction)
{
    bool is_analog = slot->action == PINS_ANALOG;
    int32_t least = is_analog ? 0 : COLDEST;
    int32_t most = is_analog ? HIGHEST_ANALOG : HOTTEST;
    int32_t value = slot->value + direction * (is_analog ? ANALOG_STEP : 1);
    slot->value = value < least ? least : value > most ? most : value;
    slot->is_moved = true;
}

static void pick_next_slider(struct model *model)
{
    do
        model->slider =
            model->slider == model->slots + model->count - 1 ? model->slots : model->slider + 1;
    while (!slot_slides(model->slider));
}

static void press_buttons(struct model *model, int key, unsigned now_us)
{
    for (struct slot *slot = model->slots; slot != model->slots + model->count; slot++) {
        if (slot->action == PINS_READ && slot->key == key) {
            bool is_repeat = slot->is_down && now_us - slot->pressed_us < REPEAT_US;
            if (!is_repeat && slot->unread < MOST_UNREAD)
                slot->unread++;
            slot->is_down = true;
            slot->is_held = false;
            slot->pressed_us = now_us;
            model->last_pressed = slot;
        }
    }
}

/* The arrows and capitals do too, since not every keyboard has an `a` to hand. */
static int button_key(int key)
{
    if (key == KEY_LEFT || key == 'A')
        return 'a';
    return key == KEY_RIGHT || key == 'B' ? 'b' : key;
}

void model_press(struct model *model, int key, unsigned now_us)
{
    bool has_slider = model->slider && slot_slides(model->slider);
    if (has_slider && (key == KEY_UP || key == KEY_DOWN))
        slide(model->slider, key == KEY_UP ? 1 : -1);
    else if (has_slider && key == '\t')
        pick_next_slider(model);
    else if (model->last_pressed && key == ' ')
        model->last_pressed->is_held = !model->last_pressed->is_held;
    else
        press_buttons(model, button_key(key), now_us);
}

void model_let_go(struct model *model, unsigned now_us)
{
    for (struct slot *slot = model->slots; slot != model->slots + model->count; slot++)
        slot->is_down &= now_us - slot->pressed_us < PRESS_US;
}

void model_go_dark(struct model *model)
{
    memset(model->pixels, 0, DISPLAY_PIXELS);
    model->slider = NULL;
    model->has_ended = true;
    for (struct slot *slot = model->slots; slot != model->slots + model->count; slot++) {
        slot->is_down = slot->is_held = false;
        if (request_kinds[slot->action].answer_bits == 0)
            slot->value = 0;
    }
}
