#include "interp/pins/answers.h"

#include "interp/sink.h"

void answers_add(struct answers *answers, int32_t value)
{
    unsigned place = answers->added++ % MOST_ANSWERS;
    answers->values[place] = value;
    answers->lines_before[place] = answers->lines_asked;
}

void answers_fill(struct answers *answers, int32_t value)
{
    for (unsigned i = answers->taken; i != answers->added; i++) {
        if (answers->values[i % MOST_ANSWERS] == ANSWER_LATER) {
            answers->values[i % MOST_ANSWERS] = value;
            return;
        }
    }
}

static bool is_due(const struct answers *answers)
{
    return answers->taken != answers->added &&
           answers->lines_before[answers->taken % MOST_ANSWERS] == answers->lines_read;
}

bool answers_are_awaited(const struct answers *answers)
{
    return WITH_LATE_ANSWERS && is_due(answers) &&
           answers->values[answers->taken % MOST_ANSWERS] == ANSWER_LATER;
}

static NOINLINE void spell_answer(struct answers *answers)
{
    struct sink line = {.next = answers->line, .end = answers->line + sizeof answers->line};
    print(&line, MESSAGE("%d\n"), (int)answers->values[answers->taken++ % MOST_ANSWERS]);
    *line.next = '\0';
    answers->next = 0;
}

int32_t answers_take(struct answers *answers)
{
    if (answers->line[answers->next] == '\0') {
        if (!is_due(answers))
            return NO_ANSWER_DUE;
        if (answers_are_awaited(answers))
            return ANSWER_LATER;
        spell_answer(answers);
    }
    return answers->line[answers->next++];
}
