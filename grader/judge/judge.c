/* Feeds the model, asks each rule at each moment, and ends at the first that is broken. */
#include "judge/judge.h"

#include "judge/model/updates.h"
#include "judge/rule.h"
#include "judge/timeline.h"

#include <stdlib.h>
#include <string.h>

struct judge {
    struct model model; /* first, so that ask_rules finds the judge */
    struct recent_events recent;
};

#define RULE_FUNCTION(constant, function, ...) [RULE_##constant] = rule_##function,
static rule_function *const rules[RULE_COUNT] = {RULES(RULE_FUNCTION)};

/* Takes the message of a harmless breach that the test is not about. */
static void excuse_if_harmless(struct model *model, enum rule rule, struct breach *breach)
{
    enum rule about = model->settings.about;
    if (breach->note == NOTE_NONE || about == RULE_NONE || about == rule)
        return;
    OWNED char *message = TAKE(breach->message);
    ARRAY_FOR_EACH (excuse, &model->outcome.excuses)
        if (excuse->kind == breach->note)
            return;
    ARRAY_PUSH(&model->outcome.excuses,
               (struct excuse){breach->note, rule, TAKE(message), .where = breach->culprit.where});
}

static void ask_rules(struct model *model, const struct moment *moment)
{
    const struct event *event = model->event;
    struct outcome *outcome = &model->outcome;
    const struct breach none = {.culprit = {event->where, event->thread, event->cpu}};
    struct breach breach = none;
    for (enum rule rule = 0; rule < RULE_COUNT && breach.message == NULL; rule++) {
        if (rules[rule] != NULL)
            rules[rule](model, moment, &breach);
        excuse_if_harmless(model, rule, &breach);
        if (breach.message == NULL && breach.note != NOTE_NONE)
            breach = none;
        outcome->rule = breach.message != NULL ? rule : RULE_NONE;
    }
    if (breach.message == NULL)
        return;
    strncat(outcome->message, breach.message, sizeof outcome->message - 1);
    if (breach.is_unwritten)
        memcpy(outcome->unwritten, event->text, sizeof event->text);
    outcome->symptom = breach.note != NOTE_NONE ? SYMPTOM_WASTE
                       : breach.is_shortage     ? SYMPTOM_SHORTAGE
                                                : SYMPTOM_NONE;
    outcome->culprit = breach.culprit;
    outcome->line = model->threads[breach.culprit.thread].line;
    timeline_write(&((struct judge *)model)->recent, model, &outcome->timeline);
    if (breach.evidence.culprit)
        ARRAY_PUSH(&outcome->timeline, breach.evidence);
    free(breach.message);
}

static bool observe(void *context, const struct event *event, const struct witness *witness)
{
    struct judge *judge = context;
    if (is_decided(&judge->model))
        return false;
    timeline_remember(&judge->recent, event);
    model_update(&judge->model, event, witness);
    return !is_decided(&judge->model);
}

struct judge *judge_create(const struct judge_settings *settings)
{
    struct judge *judge = allocate(sizeof *judge);
    judge->model.settings = *settings;
    judge->model.ask_rules = ask_rules;
    judge->model.last_victim_frame = NO_FRAME;
    judge->model.outcome.frames = settings->frames;
    judge->model.outcome.culprit.thread = THREAD_UNKNOWN;
    return judge;
}

struct observer judge_observer(struct judge *judge)
{
    return (struct observer){judge, observe};
}

struct outcome *judge_outcome(struct judge *judge)
{
    return &judge->model.outcome;
}

void judge_free(struct judge *judge)
{
    if (judge != NULL)
        model_free(&judge->model);
    free(judge);
}
