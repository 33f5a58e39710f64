/* A GDB for each trial that is running. It is kept for the next. */
#pragma once

#include "machine/gdb.h"

struct seats {
    ARRAY(struct seat {
        struct gdb gdb;
        bool is_taken;
        size_t task;
    })
    all;
};

/* Returns while they are still starting. */
bool seats_add(struct seats *seats, const struct provided *provided, size_t count,
               struct error *error);

/* Adds one if none is free. */
bool seats_take(struct seats *seats, const struct provided *provided, size_t task,
                struct error *error);
struct gdb *seats_find(const struct seats *seats, size_t task);
void seats_leave(struct seats *seats, size_t task, bool keep_gdb);
void seats_free(struct seats *seats);
