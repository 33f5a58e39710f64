/* Address spaces and mappings: which virtual pages exist, and which contents each must show. */
#include "judge/model/updates.h"

#include <string.h>

void on_space(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    if (arguments[0] >= SPACE_MAX || model->roots[arguments[0]] != 0)
        forged(model);
    else
        model->roots[arguments[0]] = arguments[1];
    model->living_spaces |= 1U << arguments[0] % SPACE_MAX;
}

void on_actor(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    if (arguments[0] >= ACTOR_MAX || arguments[1] >= SPACE_MAX || arguments[2] >= CPU_MAX) {
        forged(model);
        return;
    }
    model->threads[FIRST_ACTOR_THREAD + arguments[0]].space = (uint32_t)arguments[1];
    model->threads[FIRST_ACTOR_THREAD + arguments[0]].cpu = (uint32_t)arguments[2];
    model->threads[FIRST_ACTOR_THREAD + arguments[0]].is_actor = true;
    model->actors++;
}

void on_mapping(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    if (arguments[0] >= MAPPING_MAX || model->mappings[arguments[0]].pages != NULL ||
        arguments[1] >= SPACE_MAX || arguments[3] > MAPPING_PAGES_MAX) {
        forged(model);
        return;
    }
    struct mapping_model *mapping = &model->mappings[arguments[0]];
    mapping->space = (uint32_t)arguments[1];
    mapping->base = arguments[2];
    mapping->page_count = (uint32_t)arguments[3];
    mapping->first_id = model->page_count;
    model->page_count += mapping->page_count;
    mapping->pages = allocate(mapping->page_count * sizeof *mapping->pages);
    for (uint32_t i = 0; i < mapping->page_count; i++)
        mapping->pages[i] = (struct virtual_page_model){.mapping = mapping, .index = i};
}

/* The mapping that was announced, and is now told what it holds. */
static struct mapping_model *new_mapping(struct model *model)
{
    uint64_t id = model->event->arguments[0];
    if (id >= MAPPING_MAX || model->mappings[id].pages == NULL || model->mappings[id].exists)
        return NULL;
    return &model->mappings[id];
}

static void give_content(struct model *model, struct virtual_page_model *page, struct content value)
{
    page->content = allocate(sizeof *page->content);
    *page->content = value;
    page->content->users = 1;
    memcpy(page->content->name, name_of(page).text, PAGE_NAME_SIZE);
    ARRAY_PUSH(&model->contents, page->content);
}

void on_contents(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    struct mapping_model *mapping = new_mapping(model);
    if (mapping == NULL || arguments[1] >= LABEL_COUNT || arguments[3] >= FILE_BLOCKS ||
        (arguments[2] & MAP_FILE && arguments[3] + mapping->page_count > FILE_BLOCKS)) {
        forged(model);
        return;
    }
    mapping->exists = mapping->alive = true;
    mapping->label = (uint32_t)arguments[1];
    mapping->flags = (uint32_t)arguments[2];
    for (uint32_t i = 0; i < mapping->page_count; i++) {
        struct content content = {.home = NO_FRAME, .expected = CONTENTS_ZERO, .is_fresh = true};
        if (mapping->flags & MAP_FILE) {
            content.block = (uint32_t)arguments[3] + i;
            content.expected = model->blocks[content.block] =
                model->witness->block(model->witness->context, FILE_DISK, content.block);
            content.is_fresh = false;
            content.goes_to_file = mapping->flags & MAP_SHARED;
            content.unknown_words = UINT32_MAX;
        }
        give_content(model, &mapping->pages[i], content);
    }
}

/* Until vm_fork returns, the child is just another view of the parent's contents. */
void on_inherit(struct model *model)
{
    struct mapping_model *child = new_mapping(model);
    struct virtual_page_model *parent =
        child != NULL ? find_pages(model, model->event->arguments[1], 0, child->page_count) : NULL;
    if (parent == NULL) {
        forged(model);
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

void fork_ends(struct model *model, struct mapping_model *child)
{
    if (child->flags & MAP_SHARED)
        return;
    for (uint32_t i = 0; i < child->page_count; i++) {
        struct virtual_page_model *page = &child->pages[i];
        page->content->unshared_at = UINT64_MAX;
        struct content copy = *page->content;
        page->content->users--;
        /* A store that is under way in the parent may or may not have reached the child. */
        for (uint32_t word = 0; word < ACTOR_MAX; word++) {
            copy.unknown_words |= (copy.changes[word] & 1) << word;
            copy.changes[word] = 0;
        }
        give_content(model, page, copy);
        if (copy.home != NO_FRAME)
            ARRAY_PUSH(&model->frames[copy.home].residents, page->content);
    }
}

void unmap_begins(struct model *model, struct virtual_page_model *first, uint32_t count)
{
    first->mapping->alive = first->index > 0;
    for (uint32_t i = 0; i < count; i++)
        first[i].content->users--;
    for (size_t i = 0; i < THREAD_MAX; i++)
        model->outcome.facts[FACT_UNMAPS_DURING_FAULT] += is_in(&model->threads[i], HOOK_FAULT);
}
