/* What replay and sim share: their options, their output, and all but where the policy runs. */
#pragma once

#include "build/provided.h"
#include "cli/command.h"
#include "sim/experiment.h"

/* clang-format off */
#define EXPERIMENT_OPTIONS(policy_help) \
    {"policy", LIST_VALUE, policy_help}, \
    {"frames", "N", "the number of frames; a range such as 1..16 gives a fault curve"}, \
    {"refs", "STRING", "pages as numbers or letters; w marks a store: \"7 0 1 2w\""}, \
    {"trace", "FILE", "lines of addresses, or pages; it may be compressed; - is stdin"}, \
    {"addresses", "KIND", "decimal, hex or pages, where the numbers do not show it"}, \
    {"page-size", "N", "in bytes (default: 4096); --refs then holds addresses"}, \
    {"tick-every", "K", "references between ticks (default: 1; 0 for no ticks)"}, \
    {"tau", "T", "the working-set window, in ticks (default: 4)"}, \
    {"seed", "N", "what policy_random draws from (default: 1)"}, \
    {"each-fault", NULL, "list every fault with its frame and victim"}, \
    {"format", "NAME", "text (the default), json, or html with charts"}
/* clang-format on */

/* Fills in each of the experiment's runs, and appends what the student's code printed. */
typedef bool experimenter(const struct provided *provided, const struct submission *submission,
                          struct experiment *experiment, struct buffer *console,
                          struct error *error);

void experiment_show_console(const struct buffer *console);

bool experiment_command(const struct arguments *arguments, experimenter *perform,
                        enum blame *status, struct error *error);
