/* Bochs drops all TLB entries at any write to CR3. The grader keeps them, by these probes. */
#include "mm/tags.h"

#include "arch/cpu.h"
#include "arch/x86.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/probe.h"
#include "mm/private.h"

static uint32_t current[CPU_MAX];

uint32_t tag_count(void)
{
    return boot_config.tags;
}

void tags_switch(struct address_space *space)
{
    JOURNAL(ACQUIRE, current[cpu_id()]);
    struct tag_choice choice = tlb_switch(space);
    JOURNAL(RELEASE, current[cpu_id()]);
    if (choice.tag >= boot_config.tags)
        panic("tlb_switch chose the tag %u, but the tags are 0 to %u", choice.tag,
              boot_config.tags - 1);
    current[cpu_id()] = choice.tag;
    probe(PROBE_SWITCH, space->id, choice.tag, choice.flush, 0, 0);
}

/* These two run with interrupts off, so that no switch comes between a flush and its probe. */

void tags_flush_page(vaddr_t address)
{
    probe(PROBE_FLUSH_PAGE, address, 0, 0, 0, 0);
}

void tags_flush_current(void)
{
    probe(PROBE_FLUSH_TAG, current[cpu_id()], 0, 0, 0, 0);
}

void tlb_flush_tag(uint32_t tag)
{
    REQUIRE(tag < boot_config.tags, "there is no tag %u", tag);
    bool enabled = interrupts_enabled();
    interrupts_disable();
    if (tag == current[cpu_id()])
        tlb_flush_all();
    else
        probe(PROBE_FLUSH_TAG, tag, 0, 0, 0, CALLER);
    if (enabled)
        interrupts_enable();
}
