/* The questions that rules and updates ask of the model. None changes it. */
#include "judge/model/model.h"

#include <stdio.h>

#define TABLE_ENTRIES 512

struct page_name name_of(const struct virtual_page_model *page)
{
    static const char *const segments[] = {"code", "data", "bss", "stack"};
    const struct mapping_model *mapping = page->mapping;
    struct page_name name;
    char letter[] = {(char)('A' + mapping->label), '\0'};
    const char *label =
        mapping->label < LABEL_CODE ? letter : segments[mapping->label - LABEL_CODE];
    int length = snprintf(name.text, sizeof name.text, "%s%u", label, page->index);
    if (mapping->space > 0)
        snprintf(name.text + length, sizeof name.text - (size_t)length, " of process %u",
                 mapping->space);
    return name;
}

struct virtual_page_model *find_pages(const struct model *model, uint64_t mapping, uint64_t first,
                                      uint64_t count)
{
    if (mapping >= MAPPING_MAX || !model->mappings[mapping].exists)
        return NULL;
    uint32_t size = model->mappings[mapping].page_count;
    return first < size && count <= size - first ? &model->mappings[mapping].pages[first] : NULL;
}

struct virtual_page_model *find_by_address(const struct model *model, uint64_t mapping,
                                           uint64_t slot)
{
    if (mapping >= MAPPING_MAX)
        return NULL;
    return find_pages(model, mapping,
                      slot - model->mappings[mapping].base / PAGE_SIZE % TABLE_ENTRIES, 1);
}

bool has_copy(const struct model *model, const struct content *content, uint32_t not_in)
{
    contents_t wanted = content->expected;
    if (content->is_unspecified)
        return true;
    if (content->goes_to_file)
        return model->blocks[content->block] == wanted;
    if (wanted == CONTENTS_ZERO || model->blocks[content->block] == wanted)
        return true;
    for (uint32_t slot = 0; slot < model->settings.swap_slots; slot++)
        if (model->slots[slot].contents == wanted)
            return true;
    for (uint32_t frame = 0; frame < model->settings.frames; frame++)
        if (frame != not_in && model->frames[frame].taken &&
            model->frames[frame].contents == wanted)
            return true;
    return false;
}

bool is_mapped_in(const struct frame_model *frame, const struct content *content)
{
    ARRAY_FOR_EACH (mapper, &frame->mappers)
        if ((*mapper)->content == content)
            return true;
    return false;
}

bool is_directory(const struct model *model, uint64_t table)
{
    return model->settings.superpages && table < MAPPING_MAX &&
           DIRECTORY_OF_SPACE(table) < SPACE_MAX;
}

struct mapping_model *find_by_directory(const struct model *model, uint64_t table, uint64_t index)
{
    uint64_t base = SUPERPAGE_REGION + index * TABLE_ENTRIES * PAGE_SIZE;
    for (uint32_t id = 0; id < MAPPING_MAX; id++) {
        struct virtual_page_model *first = find_pages(model, id, 0, TABLE_ENTRIES);
        if (first != NULL && first->mapping->space == DIRECTORY_OF_SPACE(table) &&
            first->mapping->base == base)
            return first->mapping;
    }
    return NULL;
}

bool grants_more(struct tlb_entry entry, uint64_t pte)
{
    if (!(pte & PTE_PRESENT) || entry.physical != (pte & PTE_ADDRESS) || !(pte & PTE_ACCESSED))
        return true;
    return entry.writable && !(pte & PTE_WRITABLE && pte & PTE_DIRTY);
}

struct tlb_entry real_entry(const struct model *model, uint32_t cpu,
                            const struct virtual_page_model *page)
{
    const struct mapping_model *mapping = page->mapping;
    return model->witness->tlb(model->witness->context, cpu, model->roots[mapping->space],
                               address_of(page), mapping->flags & MAP_EXECUTABLE);
}

/* Once a later PTE grants it all again, an entry from before cannot be told from a new one. */
static bool is_stale(struct tlb_entry entry, const struct revocation *revocation, uint64_t pte)
{
    return entry.valid && entry.physical == (revocation->before & PTE_ADDRESS) &&
           grants_more(entry, revocation->after) && grants_more(entry, pte);
}

struct tlb_entry stale_entry(const struct model *model, uint32_t cpu,
                             const struct revocation *revocation, uint64_t pte)
{
    ARRAY_FOR_EACH (carried, &model->cpus[cpu].carried)
        if (carried->page == revocation->page && carried->tag == model->cpus[cpu].tag &&
            is_stale(carried->entry, revocation, pte))
            return carried->entry;
    struct tlb_entry entry = real_entry(model, cpu, revocation->page);
    return is_stale(entry, revocation, pte) ? entry : (struct tlb_entry){0};
}

bool is_due(const struct model *model, const struct revocation *revocation, const struct moment *at)
{
    if (at->kind == MOMENT_HOOK_RETURNS)
        return revocation->event.thread == model->event->thread;
    if (at->kind == MOMENT_SPLIT)
        return revocation->page->mapping == at->page->mapping && revocation->page->split_from != 0;
    if (frame_of(revocation->before) != at->frame)
        return false;
    /* An entry that only fails to set A cannot change a page that is being written. */
    if (at->kind == MOMENT_WRITE_BACK)
        return (revocation->before ^ revocation->after) != PTE_ACCESSED;
    /* Entries for the frame's rightful contents may stay for now. */
    if (at->kind == MOMENT_WRITABLE ||
        (at->kind == MOMENT_ARRIVAL && model->frames[at->frame].residents.count == 0))
        return revocation->page->content != at->page->content;
    return at->kind == MOMENT_FRAME_REUSE;
}
