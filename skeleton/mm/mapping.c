/* Creates, forks and removes mappings. Wired ones are handled here; the rest go to the hooks. */
#include "abi/random.h"
#include "abi/syscall.h"
#include "arch/page_tables.h"
#include "drivers/ata.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/probe.h"
#include "kernel/string.h"
#include "mm/hooks.h"
#include "mm/private.h"

#define WIRED_MAPPING_MAX 128
#define FIRST_WINDOW 512 /* at 1 GiB */

static struct spinlock pool_lock;
static struct mapping pageable[MAPPING_MAX], wired[WIRED_MAPPING_MAX];
static struct virtual_page virtual_pages[VIRTUAL_PAGE_MAX];
static uint32_t pageable_used, wired_used, virtual_pages_used;

/*
 * Draws a window that no mapping has had. Bochs's TLB has one slot for each page number modulo
 * 2,048, so small mappings are laid out one after another where the kernel's pages do not fall:
 * otherwise an entry could be pushed out by luck, and a missing shootdown go unseen.
 */
static vaddr_t draw_address(uint32_t pages, bool is_wired)
{
    static uint32_t group, next_page[2];
    uint64_t state = boot_config.seed + group;
    uint32_t *next = &next_page[is_wired];
    spinlock_acquire(&pool_lock);
    group += 1 + random_below(&state, 3);
    vaddr_t window = FIRST_WINDOW + 4 * (vaddr_t)group + (is_wired ? 0 : 3);
    if (*next == 0 || *next + pages > TABLE_ENTRIES)
        *next = is_wired ? 1 : 128 + random_below(&state, 64);
    uint32_t first = *next + pages <= TABLE_ENTRIES ? *next : TABLE_ENTRIES - pages;
    *next += pages;
    spinlock_release(&pool_lock);
    return window * WINDOW_SIZE + (vaddr_t)first * PAGE_SIZE;
}

static struct mapping *take_from_pool(uint32_t pages, bool is_wired)
{
    spinlock_acquire(&pool_lock);
    ASSERT(pageable_used < MAPPING_MAX || is_wired);
    ASSERT(wired_used < WIRED_MAPPING_MAX && virtual_pages_used + pages <= VIRTUAL_PAGE_MAX);
    struct mapping *mapping = is_wired ? &wired[wired_used++] : &pageable[pageable_used];
    if (!is_wired) {
        mapping->id = pageable_used++;
        mapping->pages = &virtual_pages[virtual_pages_used];
        virtual_pages_used += pages;
    }
    spinlock_release(&pool_lock);
    return mapping;
}

/* A mapping whose PTEs are all zero and whose virtual pages have no page yet. */
static struct mapping *mapping_create(struct address_space *space, vaddr_t base, uint32_t pages,
                                      uint32_t flags, uint32_t label)
{
    bool is_wired = flags & MAP_WIRED;
    struct mapping *mapping = take_from_pool(pages, is_wired);
    paddr_t table =
        is_wired ? wired_allocate() : PHYSICAL_PAGE_TABLES + (paddr_t)mapping->id * PAGE_SIZE;
    mapping->space = space;
    mapping->base = base;
    mapping->page_count = pages;
    mapping->flags = flags;
    mapping->label = label;
    mapping->table = direct_map(table);
    page_tables_attach(space->root_table, base, table);
    list_append(&space->mappings, &mapping->link);
    if (is_wired)
        return mapping;

    for (uint32_t i = 0; i < pages; i++)
        mapping->pages[i] = (struct virtual_page){.space = space,
                                                  .mapping = mapping,
                                                  .address = base + (vaddr_t)i * PAGE_SIZE,
                                                  .writable = flags & MAP_WRITABLE};
    __atomic_fetch_add(&space->size, pages, __ATOMIC_SEQ_CST);
    probe(PROBE_MAPPING, mapping->id, space->id, base, pages, 0);
    return mapping;
}

static uint64_t *wired_entry(const struct mapping *mapping, uint32_t page)
{
    return &mapping->table[table_index(mapping->base, 0) + page];
}

static void *add_wired_page(struct mapping *mapping, uint32_t page)
{
    paddr_t memory = wired_allocate();
    *wired_entry(mapping, page) = entry_for(memory, mapping->flags);
    return direct_map(memory);
}

static void fill(struct mapping *mapping, block_t block)
{
    bool from_file = mapping->flags & MAP_FILE;
    for (uint32_t i = 0; i < mapping->page_count; i++) {
        if (mapping->flags & MAP_WIRED) {
            void *memory = add_wired_page(mapping, i);
            ASSERT(!from_file || ata_read(FILE_DISK, block + i, memory));
        } else {
            struct page *page = page_create();
            page->origin = from_file ? ORIGIN_FILE : ORIGIN_ZERO;
            page->block = from_file ? block + i : 0;
            page->shared = mapping->flags & MAP_SHARED;
            page_link(page, &mapping->pages[i]);
        }
    }
    if (!(mapping->flags & MAP_WIRED))
        probe(PROBE_CONTENTS, mapping->id, mapping->label, mapping->flags, block, 0);
}

struct mapping *space_map(struct address_space *space, vaddr_t address, uint32_t pages,
                          uint32_t flags, uint32_t label, block_t block)
{
    if (pages == 0 || pages > MAPPING_PAGES_MAX)
        return NULL;
    if (flags & MAP_FILE && (block > FIRST_READ_BLOCK || block + pages > FIRST_READ_BLOCK))
        return NULL;
    if (!boot_config.superpages)
        flags &= ~(uint32_t)MAP_LARGE;
    if (address == 0)
        address = draw_address(pages, flags & MAP_WIRED);
    space_lock_alone(space);
    struct mapping *mapping = mapping_create(space, address, pages, flags, label);
    fill(mapping, block);
    mapping->awaits_superpage = superpage_fits(mapping);
    space_unlock(space);
    return mapping;
}

void mapping_fork(struct mapping *parent, struct address_space *space)
{
    struct mapping *child =
        mapping_create(space, parent->base, parent->page_count, parent->flags, parent->label);
    if (parent->flags & MAP_WIRED) {
        for (uint32_t i = 0; i < parent->page_count; i++)
            memcpy(add_wired_page(child, i), direct_map(*wired_entry(parent, i) & PTE_ADDRESS),
                   PAGE_SIZE);
        return;
    }
    parent->awaits_superpage = false;
    probe(PROBE_INHERIT, child->id, parent->id, 0, 0, 0);
    hook_enter(HOOK_FORK, child->id, 0, 0);
    vm_fork(parent, child);
    hook_leave(HOOK_FORK, VM_OK);
}

void mapping_destroy(struct mapping *mapping)
{
    list_remove(&mapping->space->mappings, &mapping->link);
    if (mapping->flags & MAP_WIRED)
        return;
    __atomic_fetch_sub(&mapping->space->size, mapping->page_count, __ATOMIC_SEQ_CST);
    hook_enter(HOOK_UNMAP, mapping->id, 0, 0);
    vm_unmap(mapping);
    hook_leave(HOOK_UNMAP, VM_OK);
}

bool mapping_is_pinned(const struct mapping *mapping)
{
    for (uint32_t i = 0; mapping->pages != NULL && i < mapping->page_count; i++)
        if (mapping->pages[i].program_pins > 0)
            return true;
    return false;
}

enum vm_result space_unmap(struct address_space *space, vaddr_t address)
{
    space_lock_alone(space);
    struct virtual_page *first = space_find(space, address, 1);
    bool allowed = first != NULL && !mapping_is_pinned(first->mapping);
    if (allowed)
        mapping_destroy(first->mapping);
    space_unlock(space);
    return allowed ? VM_OK : VM_BAD_ADDRESS;
}

/* vm_unmap gets a mapping of just the pages that go. */
enum vm_result space_trim(struct address_space *space, vaddr_t address)
{
    space_lock_alone(space);
    struct virtual_page *first = space_find(space, address, 1);
    bool allowed = first != NULL && page_number(first) > 0 && !mapping_is_pinned(first->mapping);
    if (allowed) {
        struct mapping *mapping = first->mapping;
        struct mapping tail = *mapping;
        tail.base = first->address;
        tail.pages = first;
        tail.page_count -= page_number(first);
        mapping->awaits_superpage = false;
        __atomic_fetch_sub(&space->size, tail.page_count, __ATOMIC_SEQ_CST);
        hook_enter(HOOK_UNMAP, mapping->id, page_number(first), 0);
        vm_unmap(&tail);
        hook_leave(HOOK_UNMAP, VM_OK);
        mapping->page_count -= tail.page_count;
    }
    space_unlock(space);
    return allowed ? VM_OK : VM_BAD_ADDRESS;
}

struct virtual_page *space_find(struct address_space *space, vaddr_t address, uint32_t count)
{
    LIST_FOR_EACH (mapping, &space->mappings, struct mapping, link) {
        uint64_t page = (address - mapping->base) / PAGE_SIZE;
        if (mapping->pages != NULL && count > 0 && page + count <= mapping->page_count)
            return &mapping->pages[page];
    }
    return NULL;
}
