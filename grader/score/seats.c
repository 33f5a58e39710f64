#include "score/seats.h"

#include "machine/versions.h"

#include <stdlib.h>

bool seats_add(struct seats *seats, const struct provided *provided, size_t count,
               struct error *error)
{
    /* Here an unknown version ends the grading at once, instead of each test in turn. */
    struct version version;
    bool ok = version_of_bochs(provided->workspace, &version, error) &&
              version_of_gdb(provided->workspace, &version, error);
    while (ok && count-- > 0) {
        ARRAY_PUSH(&seats->all, (struct seat){0});
        ok = gdb_start(&seats->all.items[seats->all.count - 1].gdb, provided, error);
    }
    return ok;
}

bool seats_take(struct seats *seats, const struct provided *provided, size_t task,
                struct error *error)
{
    ARRAY_FOR_EACH (seat, &seats->all) {
        if (!seat->is_taken) {
            *seat = (struct seat){seat->gdb, true, task};
            return true;
        }
    }
    return seats_add(seats, provided, 1, error) && seats_take(seats, provided, task, error);
}

static struct seat *seat_of(const struct seats *seats, size_t task)
{
    struct seat *seat = seats->all.items;
    while (!seat->is_taken || seat->task != task)
        seat++;
    return seat;
}

struct gdb *seats_find(const struct seats *seats, size_t task)
{
    return &seat_of(seats, task)->gdb;
}

void seats_leave(struct seats *seats, size_t task, bool keep_gdb)
{
    struct seat *seat = seat_of(seats, task);
    seat->is_taken = false;
    if (!keep_gdb) {
        gdb_stop(&seat->gdb);
        *seat = seats->all.items[--seats->all.count];
    }
}

void seats_free(struct seats *seats)
{
    ARRAY_FOR_EACH (seat, &seats->all)
        gdb_stop(&seat->gdb);
    free(seats->all.items);
    *seats = (struct seats){0};
}
