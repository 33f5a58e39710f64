/* Ticks, frame allocation and load control. */
#include "pager.h"

#define EVERYBODY UINT32_MAX

static struct process {
    struct address_space *space; /* NULL unless it lives */
    bool suspended;
    uint32_t quota, faults;
} processes[SPACE_MAX];

static uint32_t allowed_holders = EVERYBODY; /* a bit for each space */

static bool is_running(uint32_t id)
{
    return processes[id].space != NULL && !processes[id].suspended;
}

static uint32_t holder_of(frame_t frame)
{
    return LIST_ITEM(coremap_page(frame)->users.first, struct virtual_page, link)->space->id;
}

static uint64_t weight_of(const struct address_space *space)
{
    switch (boot_config.allocation) {
    case ALLOCATION_PROPORTIONAL:
        return LOAD(space->size);
    case ALLOCATION_PRIORITY:
        return space->priority;
    default:
        return 1;
    }
}

static void update_shares(void)
{
    uint64_t weights[SPACE_MAX], total = 0;
    for (uint32_t id = 0; id < SPACE_MAX; id++) {
        weights[id] = is_running(id) ? weight_of(processes[id].space) : 0;
        total += weights[id];
    }
    for (uint32_t id = 0; id < SPACE_MAX; id++) {
        uint32_t share = total > 0 ? weights[id] * frame_count() / total : 0;
        processes[id].quota = share > 0 ? share : 1;
    }
}

/* Whose frames the process may take. Returns whether it may take a free one. */
static bool find_holders(uint32_t taker, uint32_t *holders)
{
    *holders = EVERYBODY;
    if (boot_config.allocation == ALLOCATION_GLOBAL)
        return true;
    if (boot_config.allocation != ALLOCATION_FAULT_FREQUENCY)
        update_shares();

    uint32_t held[SPACE_MAX] = {0}, over = 0;
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame))
            held[holder_of(frame)]++;
    if (held[taker] >= processes[taker].quota) {
        *holders = 1u << taker;
        return false;
    }
    for (uint32_t id = 0; id < SPACE_MAX; id++)
        if (held[id] > processes[id].quota)
            over |= 1u << id;
    if (over != 0)
        *holders = over;
    return true;
}

bool frame_is_allowed(frame_t frame)
{
    return allowed_holders >> holder_of(frame) & 1;
}

static frame_t choose_among(uint32_t holders)
{
    allowed_holders = holders;
    frame_t victim = policy_choose();
    allowed_holders = EVERYBODY;
    return victim;
}

enum vm_result frame_obtain(const struct address_space *space, frame_t *frame)
{
    uint32_t holders;
    if (find_holders(space->id, &holders) && (*frame = frame_allocate()) != FRAME_NONE)
        return VM_OK;
    *frame = choose_among(holders);
    if (*frame == FRAME_NONE && holders != EVERYBODY) {
        if ((*frame = frame_allocate()) != FRAME_NONE)
            return VM_OK;
        *frame = choose_among(EVERYBODY);
    }
    return *frame == FRAME_NONE ? VM_NO_FRAME : page_evict(coremap_page(*frame));
}

void count_fault(const struct address_space *space)
{
    processes[space->id].faults++;
}

static uint32_t running_quotas(void)
{
    uint32_t sum = 0;
    for (uint32_t id = 0; id < SPACE_MAX; id++)
        if (is_running(id))
            sum += processes[id].quota;
    return sum;
}

static uint32_t spare_frames(void)
{
    uint32_t taken = running_quotas();
    return taken < frame_count() ? frame_count() - taken : 0;
}

static void suspend(uint32_t id)
{
    processes[id].suspended = true;
    space_suspend(processes[id].space);
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame) && holder_of(frame) == id &&
            page_evict(coremap_page(frame)) == VM_OK)
            frame_free(frame);
}

static void suspend_youngest(uint32_t except)
{
    for (uint32_t id = SPACE_MAX; id-- > 0;) {
        if (id != except && is_running(id)) {
            suspend(id);
            return;
        }
    }
}

static void resume_those_that_fit(void)
{
    for (uint32_t id = 0; id < SPACE_MAX; id++) {
        struct process *process = &processes[id];
        if (process->suspended && (process->quota <= spare_frames() || running_quotas() == 0)) {
            process->suspended = false;
            space_resume(process->space);
        }
    }
}

static void adjust_quota(uint32_t id)
{
    struct process *process = &processes[id];
    if (process->faults > boot_config.faults_high) {
        if (boot_config.load_control && spare_frames() == 0)
            suspend_youngest(id);
        if (spare_frames() > 0)
            process->quota++;
    } else if (process->faults < boot_config.faults_low && process->quota > 1) {
        process->quota--;
    }
    process->faults = 0;
}

void vm_tick(struct address_space *space)
{
    hook_enter();
    policy_tick();
    if (boot_config.allocation == ALLOCATION_FAULT_FREQUENCY)
        adjust_quota(space->id);
    resume_those_that_fit();
    hook_leave();
}

void vm_space_created(struct address_space *space)
{
    hook_enter();
    processes[space->id] = (struct process){.space = space, .quota = boot_config.initial_quota};
    hook_leave();
}

void vm_space_destroyed(struct address_space *space)
{
    hook_enter();
    processes[space->id] = (struct process){0};
    resume_those_that_fit();
    hook_leave();
}
