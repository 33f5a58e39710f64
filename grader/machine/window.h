/* Answers GDB's reads in the panes. */
#pragma once

#include "machine/checks.h"
#include "machine/panes.h"

/* False if the address is in no pane. */
bool window_read(const struct checks *checks, struct bochs *bochs, uint64_t address, uint8_t *bytes,
                 size_t size);
