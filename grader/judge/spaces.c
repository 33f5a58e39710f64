/* Address spaces and mappings: which virtual pages exist, and which contents each must show. */
#include "judge/model.h"

#include <string.h>

#define TABLE_ENTRIES 512

void on_space(struct judge *judge)
{
    const uint64_t *arguments = judge->event->arguments;
    if (arguments[0] >= SPACE_MAX || judge->roots[arguments[0]] != 0)
        forged(judge);
    else
        judge->roots[arguments[0]] = arguments[1];
}

void on_actor(struct judge *judge)
{
    const uint64_t *arguments = judge->event->arguments;
    if (arguments[0] >= ACTOR_MAX || arguments[1] >= SPACE_MAX || arguments[2] >= CPU_MAX) {
        forged(judge);
        return;
    }
    judge->threads[FIRST_ACTOR_THREAD + arguments[0]].space = (uint32_t)arguments[1];
    judge->threads[FIRST_ACTOR_THREAD + arguments[0]].cpu = (uint32_t)arguments[2];
    judge->threads[FIRST_ACTOR_THREAD + arguments[0]].is_actor = true;
    judge->actors++;
}

void on_mapping(struct judge *judge)
{
    const uint64_t *arguments = judge->event->arguments;
    if (arguments[0] >= MAPPING_MAX || judge->mappings[arguments[0]].pages != NULL ||
        arguments[1] >= SPACE_MAX || arguments[3] > MAPPING_PAGES_MAX) {
        forged(judge);
        return;
    }
    struct mapping_model *mapping = &judge->mappings[arguments[0]];
    mapping->space = (uint32_t)arguments[1];
    mapping->base = arguments[2];
    mapping->page_count = (uint32_t)arguments[3];
    mapping->pages = allocate(mapping->page_count * sizeof *mapping->pages);
    for (uint32_t i = 0; i < mapping->page_count; i++)
        mapping->pages[i] = (struct virtual_page_model){.mapping = mapping, .index = i};
}

/* The mapping that was announced, and is now told what it holds. */
static struct mapping_model *new_mapping(struct judge *judge)
{
    uint64_t id = judge->event->arguments[0];
    if (id >= MAPPING_MAX || judge->mappings[id].pages == NULL || judge->mappings[id].exists)
        return NULL;
    return &judge->mappings[id];
}

static void give_content(struct judge *judge, struct virtual_page_model *page, struct content value)
{
    page->content = allocate(sizeof *page->content);
    *page->content = value;
    page->content->users = 1;
    memcpy(page->content->name, name_of(page).text, PAGE_NAME_SIZE);
    ARRAY_PUSH(&judge->contents, page->content);
}

void on_contents(struct judge *judge)
{
    const uint64_t *arguments = judge->event->arguments;
    struct mapping_model *mapping = new_mapping(judge);
    if (mapping == NULL || arguments[1] >= LABEL_COUNT || arguments[3] >= FILE_BLOCKS ||
        (arguments[2] & MAP_FILE && arguments[3] + mapping->page_count > FILE_BLOCKS)) {
        forged(judge);
        return;
    }
    mapping->exists = mapping->alive = true;
    mapping->label = (uint32_t)arguments[1];
    mapping->flags = (uint32_t)arguments[2];
    for (uint32_t i = 0; i < mapping->page_count; i++) {
        struct content content = {.home = NO_FRAME, .expected = CONTENTS_ZERO, .is_fresh = true};
        if (mapping->flags & MAP_FILE) {
            content.block = (uint32_t)arguments[3] + i;
            content.expected = judge->blocks[content.block] =
                judge->witness->block(judge->witness->context, FILE_DISK, content.block);
            content.is_fresh = false;
            content.goes_to_file = mapping->flags & MAP_SHARED;
            content.unknown_words = UINT32_MAX;
        }
        give_content(judge, &mapping->pages[i], content);
    }
}

/* Until vm_fork returns, the child is just another view of the parent's contents. */
void on_inherit(struct judge *judge)
{
    struct mapping_model *child = new_mapping(judge);
    struct virtual_page_model *parent =
        child != NULL ? find_pages(judge, judge->event->arguments[1], 0, child->page_count) : NULL;
    if (parent == NULL) {
        forged(judge);
        return;
    }
    child->exists = child->alive = true;
    child->label = parent->mapping->label;
    child->flags = parent->mapping->flags;
    for (uint32_t i = 0; i < child->page_count; i++) {
        child->pages[i].content = parent[i].content;
        parent[i].content->users++;
    }
}

static void check_write_protected(struct judge *judge, const struct content *content)
{
    ARRAY_FOR_EACH (mapper, &judge->frames[content->home].mappers)
        if ((*mapper)->pte & PTE_WRITABLE)
            violation(judge, RULE_LOST_WRITE,
                      "vm_fork returned with page %s still writable. It is private, so a store to "
                      "frame %u would now change the other process's page too.",
                      name_of(*mapper).text, content->home);
}

void fork_ends(struct judge *judge, struct mapping_model *child)
{
    if (child->flags & MAP_SHARED)
        return;
    for (uint32_t i = 0; i < child->page_count; i++) {
        struct virtual_page_model *page = &child->pages[i];
        struct content copy = *page->content;
        if (copy.home != NO_FRAME)
            check_write_protected(judge, page->content);
        page->content->users--;
        /* A store that is under way in the parent may or may not have reached the child. */
        for (uint32_t word = 0; word < ACTOR_MAX; word++) {
            copy.unknown_words |= (copy.changes[word] & 1) << word;
            copy.changes[word] = 0;
        }
        give_content(judge, page, copy);
        if (copy.home != NO_FRAME)
            ARRAY_PUSH(&judge->frames[copy.home].residents, page->content);
    }
}

void unmap_begins(struct judge *judge, struct mapping_model *mapping)
{
    mapping->alive = false;
    for (uint32_t i = 0; i < mapping->page_count; i++)
        mapping->pages[i].content->users--;
    for (size_t i = 0; i < THREAD_MAX; i++)
        judge->finding.facts[FACT_UNMAPS_DURING_FAULT] += is_in(&judge->threads[i], HOOK_FAULT);
}

void unmap_ends(struct judge *judge, struct mapping_model *mapping)
{
    for (uint32_t i = 0; i < mapping->page_count; i++)
        if (mapping->pages[i].pte & PTE_PRESENT)
            violation(judge, RULE_STALE_TLB,
                      "vm_unmap returned while the PTE of page %s still leads to frame %u.",
                      name_of(&mapping->pages[i]).text, frame_of(mapping->pages[i].pte));
}

struct virtual_page_model *find_pages(struct judge *judge, uint64_t mapping, uint64_t first,
                                      uint64_t count)
{
    if (mapping >= MAPPING_MAX || !judge->mappings[mapping].exists)
        return NULL;
    uint32_t size = judge->mappings[mapping].page_count;
    return first < size && count <= size - first ? &judge->mappings[mapping].pages[first] : NULL;
}

struct virtual_page_model *find_by_address(struct judge *judge, uint64_t mapping, uint64_t slot)
{
    if (mapping >= MAPPING_MAX)
        return NULL;
    return find_pages(judge, mapping,
                      slot - judge->mappings[mapping].base / PAGE_SIZE % TABLE_ENTRIES, 1);
}
