/* A plan: for each actor, the steps that it will be handed, with all that a seed decides drawn. */
#pragma once

#include "abi/layout.h"
#include "abi/result.h"
#include "abi/step.h"
#include "trace/trace.h"

struct planned_step {
    union step step;
    enum vm_result expected;
    uint32_t line;
};

#define ACTOR_NAME_SIZE 32

struct plan {
    char names[ACTOR_MAX][ACTOR_NAME_SIZE];
    ARRAY(struct planned_step) actors[ACTOR_MAX];
    ARRAY(reference_t) references; /* every load and store, for OPT */
};
