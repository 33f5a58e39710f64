/* Finding a frame, quotas, ticks and load control. */
#include "pager.h"

struct process {
    struct address_space *space; /* NULL unless it is alive */
    bool suspended;
    uint32_t quota, faults;
};

static struct process processes[SPACE_MAX];

/* Set while a thread changes quotas, which may take I/O and so outlast its hold on the lock. */
static bool rebalancing;

static bool is_running(const struct process *process)
{
    return process->space != NULL && !process->suspended;
}

struct address_space *frame_holder(frame_t frame)
{
    if (!frame_states[frame].resident)
        return frame_states[frame].filled_for;
    return LIST_ITEM(coremap_page(frame)->users.first, struct virtual_page, link)->space;
}

void count_fault(const struct address_space *space)
{
    processes[space->id].faults++;
}

static uint64_t weight_of(const struct address_space *space)
{
    if (boot_config.allocation == ALLOCATION_PROPORTIONAL)
        return __atomic_load_n(&space->size, __ATOMIC_RELAXED);
    return boot_config.allocation == ALLOCATION_PRIORITY ? space->priority : 1;
}

static uint32_t quota_of(const struct process *process)
{
    if (boot_config.allocation == ALLOCATION_FAULT_FREQUENCY)
        return process->quota;
    uint64_t total = 0;
    for (unsigned id = 0; id < SPACE_MAX; id++)
        if (is_running(&processes[id]))
            total += weight_of(processes[id].space);
    uint64_t share = total > 0 ? weight_of(process->space) * frame_count() / total : 0;
    return share > 0 ? (uint32_t)share : 1;
}

/* Whose frames the space may take; and whether it must leave the free ones alone. */
static space_set allowed_holders(const struct address_space *space, bool *at_quota)
{
    *at_quota = false;
    if (boot_config.allocation == ALLOCATION_GLOBAL)
        return ALL_SPACES;
    uint32_t held[SPACE_MAX] = {0};
    FOR_EACH_FRAME (frame) {
        struct address_space *holder = frame_holder(frame);
        if (holder != NULL)
            held[holder->id]++;
    }
    *at_quota = held[space->id] >= quota_of(&processes[space->id]);
    if (*at_quota)
        return 1u << space->id;
    space_set over = 0;
    for (unsigned id = 0; id < SPACE_MAX; id++)
        if (processes[id].space != NULL && held[id] > quota_of(&processes[id]))
            over |= 1u << id;
    return over != 0 ? over : ALL_SPACES;
}

/* Whether one of these processes' frames is only busy. */
static bool worth_waiting(space_set allowed, frame_t spared)
{
    FOR_EACH_FRAME (frame) {
        struct address_space *holder = frame_holder(frame);
        if (frame == spared || holder == NULL || !(allowed >> holder->id & 1))
            continue;
        if (!frame_is_resident(frame) || state_of(coremap_page(frame))->pins == 0)
            return true;
    }
    return false;
}

static cpu_set take_stale(void)
{
    cpu_set stale = policy_call.stale;
    policy_call.stale = 0;
    return stale;
}

/* Evicts the policy's choice, and does what the policy left to be done. */
static enum vm_result replace(frame_t frame, struct address_space *space)
{
    struct page *victim = coremap_page(frame);
    page_claim(victim);

    uint16_t others[FRAME_MAX];
    uint32_t count = 0;
    for (uint32_t i = 0; i < policy_call.clean_count; i++) {
        if (policy_call.to_clean[i] != frame) {
            others[count++] = policy_call.to_clean[i];
            page_claim(coremap_page(policy_call.to_clean[i]));
        }
    }
    policy_call.clean_count = 0;
    shoot_down(take_stale());

    enum vm_result result = evict_claimed(victim);
    if (result == VM_OK) {
        frame_states[frame].filled_for = space;
    }
    page_release(victim);

    while (count-- > 0) {
        clean_claimed(&others[count], 1);
        page_release(coremap_page(others[count]));
    }
    return result;
}

/* `spared` holds the original of a copy, which the caller has claimed; or is FRAME_NONE. */
enum vm_result frame_obtain(struct address_space *space, frame_t spared, frame_t *frame)
{
    for (;;) {
        bool at_quota;
        space_set allowed = allowed_holders(space, &at_quota);
        *frame = at_quota ? FRAME_NONE : frame_allocate();
        if (*frame != FRAME_NONE) {
            frame_states[*frame].filled_for = space;
            return VM_OK;
        }
        policy_call.allowed = allowed;
        *frame = policy_choose();
        if (*frame != FRAME_NONE)
            return replace(*frame, space);
        if (worth_waiting(allowed, spared))
            pager_wait();
        else
            return VM_NO_FRAME;
    }
}

static uint32_t spare_frames(void)
{
    uint32_t promised = 0;
    for (unsigned id = 0; id < SPACE_MAX; id++)
        if (is_running(&processes[id]))
            promised += processes[id].quota;
    return promised < frame_count() ? frame_count() - promised : 0;
}

static void suspend(struct process *process)
{
    process->suspended = true;
    space_suspend(process->space);
    for (frame_t frame = frame_count(); frame-- > 0;) {
        if (!frame_is_idle(frame) || frame_holder(frame) != process->space)
            continue;
        struct page *page = coremap_page(frame);
        page_claim(page);
        if (evict_claimed(page) == VM_OK)
            frame_give_back(frame);
        page_release(page);
    }
}

static void grow(struct process *process)
{
    if (boot_config.load_control && spare_frames() == 0) {
        for (unsigned id = SPACE_MAX; id-- > 0;) {
            if (is_running(&processes[id]) && &processes[id] != process) {
                suspend(&processes[id]);
                break;
            }
        }
    }
    if (spare_frames() > 0)
        process->quota++;
}

static bool anyone_runs(void)
{
    for (unsigned id = 0; id < SPACE_MAX; id++)
        if (is_running(&processes[id]))
            return true;
    return false;
}

static void begin_rebalancing(void)
{
    while (rebalancing)
        pager_wait();
    rebalancing = true;
}

/* Resumes the processes that fit now. */
static void end_rebalancing(void)
{
    for (unsigned id = 0; id < SPACE_MAX; id++) {
        struct process *process = &processes[id];
        if (process->suspended && (process->quota <= spare_frames() || !anyone_runs())) {
            process->suspended = false;
            space_resume(process->space);
        }
    }
    rebalancing = false;
    pager_notify();
}

void vm_tick(struct address_space *space)
{
    pager_lock();
    policy_tick();
    shoot_down(take_stale());
    if (boot_config.allocation == ALLOCATION_FAULT_FREQUENCY) {
        begin_rebalancing();
        struct process *process = &processes[space->id];
        uint32_t faults = process->faults;
        process->faults = 0;
        if (faults > boot_config.faults_high)
            grow(process);
        else if (faults < boot_config.faults_low && process->quota > 1)
            process->quota--;
        end_rebalancing();
    }
    pager_unlock();
}

void vm_space_created(struct address_space *space)
{
    pager_lock();
    processes[space->id] = (struct process){.space = space, .quota = boot_config.initial_quota};
    pager_unlock();
}

void vm_space_destroyed(struct address_space *space)
{
    pager_lock();
    begin_rebalancing();
    processes[space->id] = (struct process){0};
    end_rebalancing();
    pager_unlock();
}
