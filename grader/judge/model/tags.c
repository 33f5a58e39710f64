/*
 * What a TLB with tags would hold. The entries are seen in the real TLB, as a CPU leaves a space.
 * That they stay is modelled, after Intel's manual, volume 3, section 4.10.4.1.
 */
#include "judge/model/updates.h"

static struct cpu_model *cpu_of(struct model *model)
{
    return &model->cpus[model->event->cpu];
}

static void carry(struct model *model, struct cpu_model *cpu, const struct virtual_page_model *page)
{
    struct tlb_entry entry = real_entry(model, model->event->cpu, page);
    ARRAY_FOR_EACH (known, &cpu->carried)
        entry.valid &= known->page != page || known->tag != cpu->tag ||
                       known->entry.physical != entry.physical ||
                       known->entry.writable < entry.writable;
    if (entry.valid)
        ARRAY_PUSH(&cpu->carried, (struct carried_entry){page, cpu->tag, entry, 0});
}

static void leave_space(struct model *model, struct cpu_model *cpu)
{
    for (size_t id = 0; id < MAPPING_MAX; id++) {
        const struct mapping_model *mapping = &model->mappings[id];
        if (!mapping->exists || mapping->space != cpu->space)
            continue;
        for (uint32_t i = 0; i < mapping->page_count; i++)
            if (mapping->pages[i].was_used)
                carry(model, cpu, &mapping->pages[i]);
    }
    cpu->owners[cpu->tag] = cpu->space + 1;
}

static void flush_tag(struct model *model, uint32_t tag)
{
    struct cpu_model *cpu = cpu_of(model);
    for (size_t i = cpu->carried.count; i-- > 0;)
        if (cpu->carried.items[i].tag == tag)
            ARRAY_REMOVE(&cpu->carried, &cpu->carried.items[i]);
    cpu->owners[tag] = 0;
    model->outcome.facts[FACT_TAG_FLUSHES]++;
}

void on_switch(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    struct cpu_model *cpu = cpu_of(model);
    if (arguments[0] >= SPACE_MAX || arguments[1] >= TAG_MAX) {
        forged(model);
        return;
    }
    if (cpu->has_switched)
        leave_space(model, cpu);
    cpu->has_switched = true;
    cpu->space = (uint32_t)arguments[0];
    cpu->tag = (uint32_t)arguments[1];
    if (arguments[2])
        flush_tag(model, cpu->tag);
    model->outcome.facts[FACT_WARM_SWITCHES] += cpu->owners[cpu->tag] == cpu->space + 1;
    ANNOUNCE(model, MOMENT_SWITCH);
}

void on_flush_tag(struct model *model)
{
    if (model->event->arguments[0] < TAG_MAX)
        flush_tag(model, (uint32_t)model->event->arguments[0]);
    else
        forged(model);
}

static void drop_page(struct cpu_model *cpu, uint64_t address, bool keeps_writable)
{
    for (size_t i = cpu->carried.count; i-- > 0;) {
        struct carried_entry *carried = &cpu->carried.items[i];
        const struct mapping_model *mapping = carried->page->mapping;
        uint64_t index = (address - mapping->base) / PAGE_SIZE;
        bool is_covered = index == carried->page->index ||
                          (carried->page->split_from != 0 && index < MAPPING_PAGES_MAX);
        if (carried->tag == cpu->tag && is_covered && !(keeps_writable && carried->entry.writable))
            ARRAY_REMOVE(&cpu->carried, carried);
    }
}

void on_flush_page(struct model *model)
{
    drop_page(cpu_of(model), model->event->arguments[0], false);
}

/* A page fault drops the entry that has caused it. */
void tags_note_fault(struct model *model, const struct virtual_page_model *page, bool is_write)
{
    if (is_write)
        drop_page(cpu_of(model), address_of(page), true);
}
