/* Tagged TLBs. Each CPU deals its tags out in turn, and flushes one that a shootdown has marked. */
#include "mm/tags.h"
#include "pager.h"

static const struct address_space *owners[CPU_MAX][TAG_MAX];
static uint32_t next_tags[CPU_MAX];

struct tag_choice tlb_switch(struct address_space *space)
{
    unsigned cpu = cpu_id();
    uint32_t marks = __atomic_fetch_and(&flush_due_on[space->id], ~(1U << cpu), __ATOMIC_SEQ_CST);
    for (uint32_t tag = 0; tag < tag_count(); tag++)
        if (owners[cpu][tag] == space)
            return (struct tag_choice){tag, .flush = marks >> cpu & 1};

    uint32_t tag = next_tags[cpu];
    next_tags[cpu] = (tag + 1) % tag_count();
    owners[cpu][tag] = space;
    return (struct tag_choice){tag, .flush = true};
}
