#include "drivers/disk.h"

#include "arch/page_tables.h"
#include "arch/x86.h"
#include "drivers/ata.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/probe.h"
#include "kernel/race.h"
#include "kernel/schedule.h"
#include "kernel/thread.h"
#include "mm/private.h"

/* Bochs finishes a write at once. A real disk does not, so the writer sleeps for a while. */
#define WRITE_TICKS 1000

static uint32_t stalled, transfers_hanging, writes_under_way;
static bool writes_fail, reads_fail;
static int32_t writes_to_failure, reads_to_failure;

static void set_and_wake(uint32_t *word, uint32_t value)
{
    __atomic_store_n(word, value, __ATOMIC_SEQ_CST);
    thread_wake(word);
}

void disk_control(enum disk_command command, uint32_t number)
{
    switch (command) {
    case DISK_STALL:
        transfers_hanging = false;
        stalled = true;
        break;
    case DISK_AWAIT_STALL:
        thread_sleep_while(&transfers_hanging, false);
        break;
    case DISK_RESUME:
        set_and_wake(&stalled, false);
        break;
    case DISK_AWAIT_WRITE:
        while (__atomic_load_n(&writes_under_way, __ATOMIC_SEQ_CST) == 0 && !daemon_rests())
            thread_yield();
        break;
    case DISK_FAIL_WRITE:
        writes_to_failure = (int32_t)number;
        break;
    case DISK_FAIL_READ:
        reads_to_failure = (int32_t)number;
        break;
    default:
        writes_to_failure = reads_to_failure = 0;
        writes_fail = command == DISK_FAIL_WRITES;
        reads_fail = command == DISK_FAIL_READS;
    }
}

static bool is_spared(int32_t *transfers_to_failure)
{
    return __atomic_sub_fetch(transfers_to_failure, 1, __ATOMIC_SEQ_CST) != 0;
}

/* A write takes its data early and a read delivers late: the worst case for a careless kernel. */
static bool write_data(enum disk disk, block_t block, void *memory, uintptr_t caller)
{
    bool ok = is_spared(&writes_to_failure) && !writes_fail && ata_write(disk, block, memory);
    __atomic_fetch_add(&writes_under_way, 1, __ATOMIC_SEQ_CST);
    thread_sleep_for(WRITE_TICKS + race_disk_delay());
    schedule_point(RACE_DISK_END, caller);
    __atomic_fetch_sub(&writes_under_way, 1, __ATOMIC_SEQ_CST);
    return ok;
}

static bool read_data(enum disk disk, block_t block, void *memory, uintptr_t caller)
{
    bool may_succeed = is_spared(&reads_to_failure);
    if (stalled && disk == FILE_DISK && block >= FIRST_READ_BLOCK) {
        set_and_wake(&transfers_hanging, true);
        thread_sleep_while(&stalled, true);
    }
    thread_sleep_for(race_disk_delay());
    schedule_point(RACE_DISK_END, caller);
    return may_succeed && !reads_fail && ata_read(disk, block, memory);
}

static bool transfer(enum disk disk, block_t block, frame_t frame, bool is_write, uintptr_t caller)
{
    if (!interrupts_enabled())
        panic_at(caller, "a disk transfer sleeps, but a spinlock is held");
    if (frame >= boot_config.frames)
        panic_at(caller, "a disk transfer names frame %d, which does not exist", (int)frame);
    if (disk == FILE_DISK && block >= FILE_BLOCKS)
        panic_at(caller, "the file disk has no block %d", (int)block);
    if (disk == SWAP_DISK && block >= SLOT_MAX)
        panic_at(caller, "the swap disk has no slot %d", (int)block);
    race_point(RACE_DISK, caller);
    probe(PROBE_DISK_START, disk, block, frame, is_write, caller);
    thread_current()->is_transferring = true;
    bool ok =
        (is_write ? write_data : read_data)(disk, block, direct_map(frame_address(frame)), caller);
    thread_current()->is_transferring = false;
    probe(PROBE_DISK_END, ok, 0, 0, 0, caller);
    return ok;
}

#define TRANSFER(disk, block, frame, is_write)                \
    (JOURNAL(FRAME_USE, frame_is_taken[(frame) % FRAME_MAX]), \
     transfer(disk, block, frame, is_write, CALLER))

bool swap_read(slot_t slot, frame_t frame)
{
    return TRANSFER(SWAP_DISK, slot, frame, false);
}

bool swap_write(slot_t slot, frame_t frame)
{
    return TRANSFER(SWAP_DISK, slot, frame, true);
}

bool file_read(block_t block, frame_t frame)
{
    return TRANSFER(FILE_DISK, block, frame, false);
}

bool file_write(block_t block, frame_t frame)
{
    return TRANSFER(FILE_DISK, block, frame, true);
}
