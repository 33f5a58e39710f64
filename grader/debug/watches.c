#include "debug/watches.h"

#include <inttypes.h>

#define WIDEST_WRITE 8 /* Bochs tells only where a write began */

static bool lies_in(const struct watch *watch, uint64_t start, uint64_t end)
{
    return watch->physical >= start && watch->physical < end &&
           watch->size <= end - watch->physical;
}

static bool is_in_data(const struct watch *watch)
{
    return lies_in(watch, PHYSICAL_DATA, PHYSICAL_PAGE_TABLES);
}

/* Not on a frame: Bochs reports one write per instruction, and the MMU's own would be lost. */
bool watches_add(struct watches *watches, uint64_t address, uint64_t size)
{
    struct watch watch = {address, address - (address >= KERNEL_BASE ? KERNEL_BASE : DIRECT_MAP),
                          size};
    if (watches->count == WATCH_MAX ||
        !(is_in_data(&watch) || lies_in(&watch, PHYSICAL_PAGE_TABLES, PHYSICAL_WIRED)))
        return false;
    watches->items[watches->count++] = watch;
    return true;
}

void watches_remove(struct watches *watches, uint64_t address, uint64_t size)
{
    for (size_t i = 0; i < watches->count; i++) {
        if (watches->items[i].address == address && watches->items[i].size == size) {
            watches->items[i] = watches->items[--watches->count];
            return;
        }
    }
}

/* The recorder watches the PTEs already. */
void watches_arm(const struct watches *watches, struct bochs *bochs, bool on)
{
    ARRAY_FOR_EACH (watch, watches) {
        if (is_in_data(watch) && on)
            bochs_ask(bochs, "watch w %#" PRIx64 " %" PRIu64 "\n", watch->physical, watch->size);
        else if (is_in_data(watch))
            bochs_ask(bochs, "unwatch %#" PRIx64 "\n", watch->physical);
    }
}

uint64_t watches_find(const struct watches *watches, uint64_t physical)
{
    uint64_t near = 0;
    ARRAY_FOR_EACH (watch, watches) {
        if (physical - watch->physical < watch->size)
            return watch->address;
        if (watch->physical - physical < WIDEST_WRITE)
            near = watch->address;
    }
    return near;
}

bool watches_explain(const struct watches *watches, const struct event *event)
{
    return event->kind == EVENT_TAMPER && event->arguments[0] >= PHYSICAL_DATA &&
           watches_find(watches, event->arguments[0]) != 0;
}
