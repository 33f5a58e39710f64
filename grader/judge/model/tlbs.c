/* Each right that is taken from a PTE is remembered until all TLBs have been seen without it. */
#include "judge/model/updates.h"

bool announce(struct model *model, struct moment moment)
{
    if (!is_decided(model))
        model->ask_rules(model, &moment);
    for (size_t i = model->revocations.count; i-- > 0;)
        if (is_due(model, &model->revocations.items[i], &moment))
            ARRAY_REMOVE(&model->revocations, &model->revocations.items[i]);
    return !is_decided(model);
}

/* A test of shootdowns proves nothing unless another CPU really held the entry. */
static void count_remote_entries(struct model *model, const struct revocation *revocation)
{
    uint64_t *facts = model->outcome.facts;
    uint64_t holders = 0;
    for (uint32_t cpu = 0; cpu < model->settings.cpus; cpu++) {
        if (cpu == model->event->cpu)
            continue;
        struct tlb_entry entry = stale_entry(model, cpu, revocation, revocation->page->pte);
        holders += entry.valid;
        facts[FACT_REMOTE_WRITABLE_ENTRIES] += entry.writable;
    }
    facts[FACT_REMOTE_ENTRIES] += holders;
    if (holders > facts[FACT_REMOTE_CPUS])
        facts[FACT_REMOTE_CPUS] = holders;
}

/*
 * An earlier change has been dealt with if no TLB grants more than the PTE did until now. It must
 * not be blamed for the entries that this change leaves behind.
 */
static void forget_settled(struct model *model, const struct virtual_page_model *page, uint64_t pte)
{
    for (size_t i = model->revocations.count; i-- > 0;) {
        struct revocation *revocation = &model->revocations.items[i];
        bool is_settled = revocation->page == page;
        for (uint32_t cpu = 0; cpu < model->settings.cpus && is_settled; cpu++)
            is_settled = !stale_entry(model, cpu, revocation, pte).valid;
        if (is_settled)
            ARRAY_REMOVE(&model->revocations, revocation);
    }
}

static void note_dormant_entries(struct model *model, const struct virtual_page_model *page)
{
    for (struct cpu_model *cpu = model->cpus; cpu < model->cpus + CPU_MAX; cpu++) {
        ARRAY_FOR_EACH (carried, &cpu->carried) {
            if (carried->page != page || carried->revoked_where != 0 ||
                !grants_more(carried->entry, page->pte))
                continue;
            carried->revoked_where = model->event->where;
            model->outcome.facts[FACT_DORMANT_ENTRIES] += carried->tag != cpu->tag;
        }
    }
}

void tlbs_revoke(struct model *model, struct virtual_page_model *page, uint64_t before)
{
    struct revocation revocation = {page, before, page->pte, *model->event};
    forget_settled(model, page, before);
    ARRAY_PUSH(&model->revocations, revocation);
    count_remote_entries(model, &revocation);
    note_dormant_entries(model, page);
}
