/* Reads the ring in which a checked build keeps its journal. */
#pragma once

#include "machine/bochs.h"

/* Hands over each whole record from number `*next` on, and moves that past them. */
void journal_read(struct bochs *bochs, const struct journal_reader *reader, uint64_t *next);
