#include "mm/policy.h"

#include "abi/random.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/schedule.h"
#include "kernel/string.h"
#include "kernel/thread.h"
#include "mm/private.h"

/* The linker gathers one pointer from each POLICY(). */
extern const struct policy *const __start_policies[], *const __stop_policies[];

static const struct policy *selected;
static uint64_t random_state;
static struct thread *occupant; /* who is in a call of the policy */
static unsigned depth;

void policy_select(void)
{
    random_state = boot_config.seed;
    for (const struct policy *const *entry = __start_policies; entry < __stop_policies; entry++)
        if (strcmp((*entry)->name, boot_config.policy) == 0)
            selected = *entry;
    if (selected == NULL || selected->choose == NULL)
        panic("no file in student/ has a POLICY named \"%s\" with a `choose`", boot_config.policy);
}

/* A policy has no lock of its own, so two threads in it at once would corrupt it unseen. */
static void enter_policy(uintptr_t caller)
{
    struct thread *other = __sync_val_compare_and_swap(&occupant, NULL, thread_current());
    if (other != NULL && other != thread_current())
        panic_at(caller, "two threads call the policy at once: hold one lock around every call");
    depth++;
    schedule_point(RACE_POLICY, caller);
}

static void leave_policy(void)
{
    if (--depth == 0)
        __atomic_store_n(&occupant, NULL, __ATOMIC_SEQ_CST);
}

static void tell_policy(void (*member)(frame_t frame), frame_t frame, uintptr_t caller)
{
    if (member == NULL)
        return;
    enter_policy(caller);
    member(frame);
    leave_policy();
}

/* A pager that forgets policy_removed shows only as wrong victims, much later. So say it now. */
static void note_residence(frame_t frame, bool is_loaded)
{
    static bool was_loaded[FRAME_MAX], has_warned;
    if (frame >= FRAME_MAX)
        return;
    if (is_loaded && was_loaded[frame] && !has_warned) {
        has_warned = true;
        kprintf("policy_removed was not called when the last page left frame %u\n", frame);
    }
    was_loaded[frame] = is_loaded;
}

void policy_loaded(frame_t frame)
{
    note_residence(frame, true);
    tell_policy(selected->loaded, frame, CALLER);
}

void policy_removed(frame_t frame)
{
    note_residence(frame, false);
    tell_policy(selected->removed, frame, CALLER);
}

void policy_tick(void)
{
    if (selected->tick == NULL)
        return;
    enter_policy(CALLER);
    selected->tick();
    leave_policy();
}

frame_t policy_choose(void)
{
    enter_policy(CALLER);
    frame_t victim = selected->choose();
    leave_policy();
    return victim;
}

uint32_t frame_count(void)
{
    return boot_config.frames;
}

uint32_t policy_random(uint32_t bound)
{
    return random_below(&random_state, bound);
}

uint64_t policy_tau(void)
{
    return boot_config.tau;
}

uint64_t frame_time(frame_t frame)
{
    const struct page *page = coremap_page(frame);
    REQUIRE(page != NULL, "the coremap has no page for frame %u", frame);
    const struct virtual_page *user = LIST_ITEM(page->users.first, struct virtual_page, link);
    return user != NULL ? user->space->time : 0;
}

uint32_t frame_key(frame_t frame)
{
    const struct page *page = coremap_page(frame);
    REQUIRE(page != NULL, "the coremap has no page for frame %u", frame);
    return page->key;
}
