/* What the provided kernel's own files need from mm/. Nothing here is for the hooks. */
#pragma once

#include "abi/result.h"
#include "mm/address_space.h"

/* address_space.c */
struct address_space *space_create(uint32_t priority);
struct address_space *space_fork(struct address_space *parent, uint32_t priority);
void space_destroy(struct address_space *space);
void space_tick(struct address_space *space, uint32_t count);

/* Faults, pins and reads share a space. Changing its mappings excludes them all. */
void space_lock_shared(struct address_space *space);
void space_lock_alone(struct address_space *space);
void space_unlock(struct address_space *space);

/* mapping.c. An address of 0 asks for one drawn from the seed. */
struct mapping *space_map(struct address_space *space, vaddr_t address, uint32_t pages,
                          uint32_t flags, uint32_t label, block_t block);
enum vm_result space_unmap(struct address_space *space, vaddr_t address);
enum vm_result space_trim(struct address_space *space, vaddr_t address);
void mapping_fork(struct mapping *parent, struct address_space *space);
void mapping_destroy(struct mapping *mapping);
bool mapping_is_pinned(const struct mapping *mapping);

/* The first of `count` pageable pages in one mapping, or NULL. The space must be locked. */
struct virtual_page *space_find(struct address_space *space, vaddr_t address, uint32_t count);

static inline uint32_t page_number(const struct virtual_page *user)
{
    return (uint32_t)(user - user->mapping->pages);
}

/* user_pins.c */
enum vm_result user_pin(struct address_space *space, vaddr_t address, uint32_t count);
enum vm_result user_unpin(struct address_space *space, vaddr_t address, uint32_t count);
enum vm_result user_read(struct address_space *space, vaddr_t address, uint32_t count,
                         block_t block);
void user_unpin_all(struct mapping *mapping);

/* coremap.c */
uint32_t pages_alive(void);

/* daemon.c */
void daemon_start(void);
void daemon_wake(void);
bool daemon_rests(void);
void daemon_wait(void); /* until it has nothing left to do */

/* page_manager.c. In the journal, each of these stands for its frame. */
extern bool frame_is_taken[FRAME_MAX];
void page_manager_init(void);

/* superpages.c and tags.c, for the optional parts */
void superpages_prepare(struct address_space *space);
bool superpage_fits(const struct mapping *mapping);
uint64_t superpage_entry(const struct mapping *mapping); /* or 0 */
void tags_switch(struct address_space *space);
void tags_flush_page(vaddr_t address);
void tags_flush_current(void);

void policy_select(void);
