/* Reads a checked build's journal: records in, suspicions out. It touches no file or process. */
#pragma once

#include "checked/shadow.h"
#include "evidence/event.h"

struct analysis;

struct analysis *analysis_create(struct debug_info *debug_info);
struct journal_reader analysis_reader(struct analysis *analysis);

/* In the order in which they arose, and each pair of places once. */
const suspicion_list *analysis_finish(struct analysis *analysis);

void analysis_free(struct analysis *analysis);
