#include "trace/page_names.h"

#include <inttypes.h>
#include <stdlib.h>

enum { FIRST_TABLE_BITS = 8, SPELLINGS = 4 };

struct name_slot {
    uint64_t number;
    uint32_t kind; /* of the spelling and the owner; 0 if the slot is free */
    uint32_t page;
};

static struct name_slot *find_slot(const struct page_names *names, uint64_t number, uint32_t kind)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t hash = (number ^ (uint64_t)kind << 40) * golden_ratio;
    hash = (hash ^ hash >> 32) * golden_ratio; /* one round alone clusters on some strides */
    size_t mask = ((size_t)1 << names->bits) - 1;
    for (size_t index = hash >> (64 - names->bits);; index = (index + 1) & mask) {
        struct name_slot *slot = &names->table[index];
        if (slot->kind == 0 || (slot->number == number && slot->kind == kind))
            return slot;
    }
}

static void grow_table(struct page_names *names)
{
    OWNED struct name_slot *old = names->table;
    size_t old_size = old != NULL ? (size_t)1 << names->bits : 0;
    names->bits = old != NULL ? names->bits + 1 : FIRST_TABLE_BITS;
    names->table = allocate(sizeof *old << names->bits);
    for (size_t i = 0; i < old_size; i++)
        if (old[i].kind != 0)
            *find_slot(names, old[i].number, old[i].kind) = old[i];
}

/* As in reports, 7@2 is page 7 of process 2. */
static void add_label(struct page_names *names, struct named_page page)
{
    struct strings *labels = &names->trace->labels;
    if (page.spelling == SPELLING_MAPPING) {
        strings_add(labels, "%c%" PRIu64, (char)page.owner, page.number);
        return;
    }
    OWNED char *name =
        page.spelling == SPELLING_LETTER
            ? format_string("%c", (char)page.number)
            : format_string(page.spelling == SPELLING_HEX ? "0x%" PRIx64 : "%" PRIu64, page.number);
    strings_add(labels, page.owner > 0 ? "%s@%s" : "%s", name,
                page.owner > 0 ? names->processes.all.items[page.owner - 1]->name : "");
}

bool page_names_add(struct page_names *names, struct named_page page, bool is_store,
                    struct error *error)
{
    size_t pages = names->trace->labels.count;
    uint32_t kind = page.owner * SPELLINGS + page.spelling + 1;
    if (names->table == NULL || 2 * pages >= (size_t)1 << names->bits)
        grow_table(names);
    struct name_slot *slot = find_slot(names, page.number, kind);
    if (slot->kind == 0) {
        if (pages == TRACE_PAGES_MAX)
            return fail(error, BLAME_INPUT, "more than the limit of %zu different pages",
                        TRACE_PAGES_MAX);
        *slot = (struct name_slot){page.number, kind, (uint32_t)pages};
        add_label(names, page);
    }
    return trace_add(names->trace, slot->page | (is_store ? REFERENCE_STORE : 0), error);
}

void page_names_free(struct page_names *names)
{
    counts_free(&names->processes);
    free(names->table);
}
