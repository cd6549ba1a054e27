/* What the panel shows, and how requests and keys change it. */
#pragma once

#include "interp/pins/request.h"

enum { MOST_SLOTS = 14, COLDEST = -10, HOTTEST = 50 };

/* The LED, the thermometer, or a pin that the program has used. */
struct slot {
    char name[PINS_WORD_SIZE];
    uint8_t action; /* the latest request for it */
    char key;       /* that presses it, once it has been read */
    bool is_down;   /* a terminal cannot say when a key is let go, so a press lasts a moment */
    uint8_t unread; /* presses that the program has yet to see, however short they were */
    bool was_low;   /* when it was last read */
    bool is_held;
    bool is_moved; /* from then on the keys, and not the hardware, give its value */
    int32_t value;
    unsigned pressed_us;
};

struct model {
    uint8_t pixels[DISPLAY_PIXELS];
    uint8_t count;
    bool has_overflowed, has_ended;
    bool is_unseen; /* something was lit, and the program has not paused since */
    struct slot *last_pressed, *slider; /* or NULL */
    struct slot slots[MOST_SLOTS];
};

static inline bool slot_slides(const struct slot *slot)
{
    return slot->action == PINS_ANALOG || slot->action == PINS_TEMPERATURE;
}

static inline bool slot_reads_low(const struct slot *slot)
{
    return slot->value == 0 || slot->is_down || slot->is_held;
}

/* Takes a model that is zeroed. */
void model_start(struct model *model);
/* Takes the hardware's answer, or NULL if there is none to ask, and returns the program's. */
int32_t model_follow(struct model *model, const struct pin_request *request, const int32_t *real);
/* Takes a key of keys.h. */
void model_press(struct model *model, int key, unsigned now_us);
void model_let_go(struct model *model, unsigned now_us);
/* As the board is when a run has ended. */
void model_go_dark(struct model *model);
