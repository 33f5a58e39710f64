/* Page-in and copy-on-write. */
#include "pager.h"

/* A copy needs two frames at once, so only one thread at a time may be making one. */
static bool copying;

static bool is_copy_on_write(const struct page *page)
{
    return !page->shared && page->users.length > 1;
}

bool may_write(const struct virtual_page *user)
{
    return user->writable && !is_copy_on_write(user->page);
}

static void become_resident(frame_t frame)
{
    frame_states[frame] = (struct frame_state){.resident = true};
    policy_loaded(frame);
}

static bool fill(frame_t frame, const struct page *page, struct page_state state)
{
    if (state.has_slot)
        return swap_read(state.slot, frame);
    if (page->origin == ORIGIN_FILE)
        return file_read(page->block, frame);
    frame_zero(frame);
    frame_zero(frame);
    return true;
}

static enum vm_result page_in(struct page *page, struct address_space *space)
{
    frame_t frame;
    enum vm_result result = frame_obtain(space, FRAME_NONE, &frame);
    if (result != VM_OK)
        return result;
    coremap_attach(frame, page);
    struct page_state state = *state_of(page);
    pager_unlock();
    bool filled = fill(frame, page, state);
    pager_lock();
    if (!filled) {
        coremap_detach(frame);
        frame_give_back(frame);
        return VM_IO_ERROR;
    }
    become_resident(frame);
    return VM_OK;
}

/* Gives the user a page of its own. The original is resident and claimed. */
static enum vm_result copy_for(struct virtual_page *user)
{
    struct page *original = user->page;
    frame_t from = original->frame;
    frame_t frame;
    enum vm_result result = frame_obtain(user->space, from, &frame);
    if (result != VM_OK)
        return result;
    note_dirty(original, pte_unmap(user));
    shoot_down(cpus_of(user));
    pager_unlock();
    frame_copy(frame, from);
    struct page *copy = page_create();
    pager_lock();
    page_unlink(user);
    page_link(copy, user);
    state_of(copy)->dirty = true;
    coremap_attach(frame, copy);
    become_resident(frame);
    return VM_OK;
}

static void map(struct virtual_page *user)
{
    pte_t entry = pte_read(user);
    if (!(entry & PTE_PRESENT))
        pte_map(user, user->page->frame, may_write(user));
    else if (!(entry & PTE_WRITABLE) && may_write(user))
        pte_allow_write(user);
}

enum vm_result make_present(struct virtual_page *user, bool is_write)
{
    while (state_of(user->page)->claimed || (copying && is_write && is_copy_on_write(user->page)))
        pager_wait();

    struct page *page = user->page;
    bool copies = is_write && is_copy_on_write(page);
    enum vm_result result = VM_OK;
    page_claim(page);
    if (copies)
        copying = true;
    if (page->frame == FRAME_NONE)
        result = page_in(page, user->space);
    if (copies) {
        if (result == VM_OK)
            result = copy_for(user);
        copying = false;
    }
    if (result == VM_OK)
        map(user);
    page_release(page);
    return result;
}

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    pager_lock();
    count_fault(user->space);
    enum vm_result result = make_present(user, is_write);
    pager_unlock();
    return result;
}
