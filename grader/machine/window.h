/* Answers GDB's reads in the regions. */
#pragma once

#include "machine/regions.h"
#include "machine/script_calls.h"

/* False if the address is in no region. */
bool window_read(const struct script_calls *calls, struct bochs *bochs, uint64_t address,
                 uint8_t *bytes, size_t size);
