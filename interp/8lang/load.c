#include "interp/8lang/8lang.h"
#include "interp/advice.h"

static void load_8lang(struct machine *m, struct source *text)
{
    struct lang8 *vm = machine_vm(m);
    grid_load(m, &vm->grid, text);
    for (unsigned y = 0; y < vm->grid.lines; y++) {
        const uint8_t *line = grid_line(&vm->grid, y);
        unsigned length = grid_length(&vm->grid, y);
        while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '\t'))
            length--;
        if (length > vm->width)
            vm->width = length;
    }

    lang8_start_cache(m);
    struct thread *first = buffer_extend(m, &vm->threads, sizeof *first);
    vm->thread_count = 1;
    *first = (struct thread){.heading.direction = RIGHT, .due = 1};
}

/* Counts from the thread whose turn it is, which after an error is the one at fault. */
static bool locate_8lang(const struct machine *m, unsigned index, struct position *at)
{
    const struct lang8 *vm = machine_vm(m);
    index += lang8_thread_in_question(m);
    if (index >= vm->thread_count)
        return false;
    const struct thread *thread = (struct thread *)vm->threads.data + index;
    *at = (struct position){thread->heading.y + 1, thread->heading.x + 1};
    return true;
}

static void follow_8lang(struct adviser *adviser, struct position at, int32_t c)
{
    advice_check_lookalike(adviser, at, c, "/\\|_<>^v#+-,.");
}

static const struct advice lang8_advice = {
    .review = advice_review_columns,
    .stray_effect = HELP_MESSAGE("takes a column, even at the end of a line"),
    .follow = follow_8lang,
};

/* For tools/make/solo.c. A program without this cannot read. */
const char language_8lang_readers[] = ",";

const struct language language_8lang = {
    .name = "8lang",
    .extensions = "8",
    .card = HELP_MESSAGE("The first thread to leave the lines has the result.\n"
                         "/ \\ | _\treflect\n"
                         "< > ^ v\tsplit a thread that meets the point\n"
                         "#\tturn left if positive, right if negative\n"
                         "+ -\tadd, subtract 1\n"
                         ", .\tread, print a character\n"),
    .has_result = true,
    .load = load_8lang,
    .run = lang8_run,
    .locate = locate_8lang,
    .draw = FOR_DEBUGGER(lang8_draw),
    .reclaim = lang8_drop_cache,
    .inspector = FOR_DEBUGGER(&lang8_inspector),
    .advice = FOR_HELP(&lang8_advice),
};
