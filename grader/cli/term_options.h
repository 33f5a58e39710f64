/* The options of batch that say who is in the class, and when work is due. */
#pragma once

#include "cli/command.h"
#include "course/terms/terms.h"

/* clang-format off */
#define TERM_OPTIONS \
    {"roster", "FILE", "CSV or .xlsx with ID and Name, and maybe Team, Due, Adjust, Reason"}, \
    {"due", "TIME", "the deadline, such as \"2026-11-02 23:59\""}, \
    {"timezone", "NAME", "of all times, such as Europe/Berlin (default: this host's)"}, \
    {"late-penalty", "RATE", "such as 10%/day: of the points earned, for each day begun"}, \
    {"grace", "LENGTH", "such as 15m: work this late is still in time"}, \
    {"cutoff", "TIME|LENGTH", "later work earns nothing; 3d counts from each deadline"}, \
    {"attempts", "WHICH", "last (the default: the last before the deadline) or best"}
/* clang-format on */

/* Fills a zeroed roster if there is one. `terms` points to `*zone`, which the caller frees. */
bool term_options_read(const struct arguments *arguments, struct terms *terms, char **zone,
                       struct roster *roster, struct error *error);
