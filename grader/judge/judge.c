/* Feeds the model, asks each rule at each moment, and ends at the first that is broken. */
#include "judge/judge.h"

#include "base/text.h"
#include "judge/model/updates.h"
#include "judge/rule.h"
#include "judge/timeline.h"
#include "judge/triggers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct judge {
    struct model model; /* first, so that ask_rules finds the judge */
    struct recent_events recent;
    struct triggers triggers;
    struct event last; /* the model still points at it when a script rejects */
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
    struct judge *judge = (struct judge *)model;
    const struct event *event = model->event;
    struct outcome *outcome = &model->outcome;
    const struct breach none = {.culprit = {event->where, event->thread, event->cpu}};
    struct breach breach = none;
    triggers_at_moment(&judge->triggers, model, moment);
    for (enum rule rule = 0; rule < RULE_COUNT && breach.message == NULL; rule++) {
        if (rules[rule] != NULL && !(model->settings.rules_off >> rule & 1))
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
    snprintf(outcome->function, sizeof outcome->function, "%s",
             breach.is_unwritten ? event->text : or_empty(breach.function));
    outcome->stack_misleads = breach.stack_misleads;
    outcome->symptom = breach.note != NOTE_NONE ? SYMPTOM_WASTE
                       : breach.is_shortage     ? SYMPTOM_SHORTAGE
                                                : SYMPTOM_NONE;
    outcome->is_stuck = breach.is_stuck;
    outcome->is_over_budget = breach.is_over_budget;
    outcome->culprit = breach.culprit;
    outcome->line = model->threads[breach.culprit.thread].line;
    timeline_write(&judge->recent, model, &outcome->timeline);
    if (breach.evidence.culprit)
        ARRAY_PUSH(&outcome->timeline, breach.evidence);
    free(breach.message);
}

static void replay_rejection(struct judge *judge)
{
    const struct judge_settings *settings = &judge->model.settings;
    struct outcome *outcome = &judge->model.outcome;
    struct triggers *triggers = &judge->triggers;
    triggers->waiting.count -= triggers->count - settings->replayed.trigger;
    triggers->count = settings->replayed.trigger;
    outcome->rule = settings->replayed.rule;
    outcome->culprit = triggers->waiting.items[triggers->waiting.count - 1].culprit;
    snprintf(outcome->message, sizeof outcome->message, "%s", settings->replayed.message);
}

static bool observe(void *context, const struct event *event, const struct witness *witness)
{
    struct judge *judge = context;
    struct model *model = &judge->model;
    if (is_decided(model))
        return false;
    timeline_remember(&judge->recent, event);
    judge->last = *event;
    model_update(model, &judge->last, witness);
    triggers_after_event(&judge->triggers, model);
    if (model->settings.replayed.trigger > 0 &&
        judge->triggers.count >= model->settings.replayed.trigger)
        replay_rejection(judge);
    return !is_decided(model);
}

static bool next_trigger(void *context, struct trigger *trigger)
{
    struct triggers *triggers = &((struct judge *)context)->triggers;
    if (triggers->next == triggers->waiting.count) {
        triggers->next = triggers->waiting.count = 0;
        return false;
    }
    *trigger = triggers->waiting.items[triggers->next++];
    return true;
}

static bool find_page(void *context, uint64_t id, struct page_place *place)
{
    return triggers_find_page(&((struct judge *)context)->model, id, place);
}

static void take_rejection(void *context, const char *script, const char *message)
{
    struct judge *judge = context;
    const struct triggers *triggers = &judge->triggers;
    const struct trigger *trigger = &triggers->waiting.items[triggers->next - 1];
    struct rejection *rejection = &judge->model.outcome.rejection;
    /* At one tick, the judge's word comes first. */
    if (judge->model.outcome.rule != RULE_NONE && judge->model.settings.rules_off == 0 &&
        judge->model.settings.replayed.trigger == 0) {
        text_set(&judge->model.outcome.agreeing_script, "%s", script);
        return;
    }
    *rejection =
        (struct rejection){.trigger = triggers->count - (triggers->waiting.count - triggers->next),
                           .tick = trigger->tick,
                           .reference = trigger->reference,
                           .line = trigger->line,
                           .hook = trigger->hook,
                           .culprit = trigger->culprit};
    text_set(&rejection->script, "%s", script);
    text_set(&rejection->message, "%s", message);
    timeline_write(&judge->recent, &judge->model, &rejection->timeline);
    judge->model.settings.triggers = 0;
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

struct prompter judge_prompter(struct judge *judge)
{
    return (struct prompter){judge, next_trigger, find_page, take_rejection};
}

struct outcome *judge_outcome(struct judge *judge)
{
    return &judge->model.outcome;
}

void judge_free(struct judge *judge)
{
    if (judge == NULL)
        return;
    model_free(&judge->model);
    free(judge->triggers.waiting.items);
    free(judge);
}
