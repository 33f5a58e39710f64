/* From the pages that the input names to a trace's dense numbers. */
#pragma once

#include "base/counts.h"
#include "trace/trace.h"

enum spelling { SPELLING_DECIMAL, SPELLING_HEX, SPELLING_LETTER, SPELLING_MAPPING /* A3 */ };

struct named_page {
    uint64_t number;
    enum spelling spelling;
    uint32_t owner; /* the mapping's letter; or a process, from 1; or 0 */
};

/* Set `trace`, and leave the rest zero. */
struct page_names {
    struct trace *trace;
    struct counts processes; /* each one's number, from 1 */
    struct name_slot *table; /* at most half full */
    unsigned bits;
};

bool page_names_add(struct page_names *names, struct named_page page, bool is_store,
                    struct error *error);
void page_names_free(struct page_names *names);
