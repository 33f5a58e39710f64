/* What pagelab and the simulator tell each other. Both run on one host, so these travel raw. */
#pragma once

#include "abi/boot_config.h"
#include "trace/paging.h"

#define ANSWER_DESCRIPTOR 3
#define BACKTRACE_MAX 16

/* The arguments of `check` are its subjects. One that did not build has the mark in front. */
#define SWAP_SUBJECT "swap bitmap"
#define UNBUILT_MARK "!"

struct host_settings {
    uint32_t frames, pages;
    uint32_t tau;
    uint64_t seed;
};

/* It lies in the answer's file, behind the answer. Standard input is a file of the references. */
struct sim_request {
    char policy[POLICY_NAME_SIZE];
    struct host_settings settings;
    uint32_t tick_every;
    uint32_t references;
    uint32_t lists_faults;
};

enum sim_ending {
    SIM_VANISHED, /* it wrote no answer */
    SIM_FINISHED,
    SIM_NO_SUCH_POLICY,
    SIM_UNWRITTEN,
    SIM_FAILED,
};

/* Of a sample of the evictions. */
struct ties {
    uint32_t evictions, tied;
};

/* The answer is a file of this and then, if they were asked for, the faults. */
struct sim_answer {
    uint32_t ending;
    uint32_t reference; /* the last one begun, from 1 */
    struct paging_counts counts;
    struct ties ties;
    uint64_t nanoseconds;
    uint64_t backtrace[BACKTRACE_MAX]; /* ends at the first zero */
    char message[400];
};
