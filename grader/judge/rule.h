/* What a file in rules/ is written with. Each has a line in evidence/rules.h. */
#pragma once

#include "judge/model/model.h"

#include <inttypes.h>

struct breach {
    char *message;
    const char *function;           /* NULL, or as in struct outcome */
    bool stack_misleads;            /* likewise */
    struct culprit culprit;         /* the event's, unless the rule knows better */
    enum note_kind note;            /* if it is set, no data was harmed and the run can go on */
    bool is_shortage;               /* see enum symptom */
    bool is_stuck;                  /* nothing has got anywhere for too long */
    bool is_over_budget;            /* the whole test has taken too long */
    bool is_unwritten;              /* the event names a stub */
    struct timeline_entry evidence; /* ends the timeline, if it is marked as a culprit */
};

/* Called at every moment, until some rule is broken. */
typedef void rule_function(const struct model *model, const struct moment *at,
                           struct breach *breach);

#define RULE_DECLARE(constant, function, ...) rule_function rule_##function;
RULES(RULE_DECLARE)

/* Says that the rule is broken. Only the first call counts, and returns true. */
bool reject(struct breach *breach, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The same for a mistake of this hook. The message follows the hook's name. */
bool reject_hook(struct breach *breach, uint64_t hook, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Rejects if a TLB still grants something that is due. How it was flushed does not matter. */
void reject_stale_entries(const struct model *model, const struct moment *at, struct breach *breach,
                          const char *when);

/* Whether an arriving page finds other bytes than its own, or a load another value. */
bool shows_wrong_bytes(const struct model *model, const struct moment *at);
void reject_wrong_load(const struct model *model, const struct moment *at, struct breach *breach);

/* The error that a hook returns without the test asking for it, or VM_OK. */
uint64_t undue_error(const struct model *model);
void reject_undue_error(const struct model *model, struct breach *breach);
