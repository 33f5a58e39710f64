/* The rules pinned-page, swap-accounting, progress, fault-count and integrity. */
#include "unit/judge/test_judge_scene.h"

static void call(enum hook hook, uint32_t page)
{
    enter(hook, page, 1);
    leave(hook, VM_OK);
}

UNIT_TEST(a_page_stays_until_its_last_pin_is_released)
{
    for (int unpins = 1; unpins <= 2; unpins++) {
        scene_begin(VICTIMS_ANY);
        first_fault(A0, 0);
        call(HOOK_PIN, A0);
        call(HOOK_PIN, A0);
        for (int i = 0; i < unpins; i++)
            call(HOOK_UNPIN, A0);
        fault(A1, false);
        set_pte(A0, 0);
        scene_expect(unpins == 2 ? RULE_NONE : RULE_PINNED_PAGE, "");
    }
}

UNIT_TEST(a_pin_makes_its_page_present)
{
    scene_begin(VICTIMS_ANY);
    call(HOOK_PIN, A0);
    scene_expect(RULE_PINNED_PAGE, "A0 is not present");
}

UNIT_TEST(the_buffer_of_a_read_stays_until_the_disk_is_done)
{
    for (int is_done = 0; is_done <= 1; is_done++) {
        scene_begin(VICTIMS_ANY);
        first_fault(A0, 0);
        enter(HOOK_READ, A0, 1 | (uint64_t)FIRST_READ_BLOCK << 32);
        start_transfer(FILE_DISK, FIRST_READ_BLOCK, 0, false);
        if (is_done) {
            end_transfer(true);
            leave(HOOK_READ, VM_OK);
        }
        scene.actor = 1;
        fault(A1, false);
        set_pte(A0, 0);
        scene_expect(is_done ? RULE_NONE : RULE_PINNED_PAGE, is_done ? "" : "waits for the disk");
    }
}

UNIT_TEST(a_frame_under_a_transfer_is_not_freed)
{
    scene_begin(VICTIMS_ANY);
    fault(A0, false);
    emit(PROBE_FRAME_TAKE, 0, 0, 0, 0);
    start_transfer(FILE_DISK, 0, 0, false);
    scene.actor = 1;
    emit(PROBE_FRAME_FREE, 0, 0, 0, 0);
    scene_expect(RULE_PINNED_PAGE, "still under way");
}

/* A0 is in slot 0, and its frame is free again. */
static void begin_with_swapped_page(void)
{
    scene_begin(VICTIMS_ANY);
    first_fault(A0, 0);
    touch(0, A0, true);
    enter(HOOK_TICK, 0, 0);
    set_pte(A0, 0);
    shoot_down(A0);
    swap_out(0, 0);
    emit(PROBE_FRAME_FREE, 0, 0, 0, 0);
}

UNIT_TEST(a_slot_or_frame_has_one_owner)
{
    static const struct {
        uint32_t kind, number;
        const char *words;
    } cases[] = {{PROBE_SLOT_TAKE, 1, ""},
                 {PROBE_SLOT_TAKE, 0, "already in use"},
                 {PROBE_SLOT_TAKE, SCENE_SLOTS, "swap has 2 slots"},
                 {PROBE_SLOT_TAKE, UINT32_MAX, "only 1 of the 2"},
                 {PROBE_SLOT_FREE, 0, "the only copy of page A0"},
                 {PROBE_SLOT_FREE, 1, "not in use"},
                 {PROBE_FRAME_FREE, 0, "although it is free"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        begin_with_swapped_page();
        emit(cases[i].kind, cases[i].number, 0, 0, 0);
        scene_expect(i == 0 ? RULE_NONE : RULE_SWAP_ACCOUNTING, cases[i].words);
    }
}

static void exit_freeing(bool frees_slot, bool frees_frame)
{
    begin_with_swapped_page();
    leave(HOOK_TICK, VM_OK);
    first_fault(A1, 1);
    emit(PROBE_FINISHED, 0, 0, 0, 0);
    scene.actor = 1;
    emit(PROBE_FINISHED, 0, 0, 0, 0);
    enter(HOOK_UNMAP, A0, 0);
    set_pte(A1, 0);
    if (frees_slot)
        emit(PROBE_SLOT_FREE, 0, 0, 0, 0);
    if (frees_frame)
        emit(PROBE_FRAME_FREE, 1, 0, 0, 0);
    leave(HOOK_UNMAP, VM_OK);
    emit(PROBE_ALL_EXITED, 0, 0, 0, 0);
}

UNIT_TEST(all_is_free_after_exit)
{
    exit_freeing(true, true);
    scene_expect(RULE_NONE, "");
    ck_assert(scene_outcome()->complete);
    exit_freeing(false, true);
    scene_expect(RULE_SWAP_ACCOUNTING, "swap slot 0 was never freed");
    exit_freeing(true, false);
    scene_expect(RULE_SWAP_ACCOUNTING, "frame 1 was never freed");
}

UNIT_TEST(a_leaked_frame_is_named_as_the_cause_of_an_error)
{
    scene_begin(VICTIMS_ANY);
    first_fault(A0, 0);
    fault(A1, false);
    emit(PROBE_FRAME_TAKE, 1, 0, 0, 0);
    leave(HOOK_FAULT, VM_NO_FRAME);
    scene_expect(RULE_SWAP_ACCOUNTING, "the unused frame 1 was never freed");
}

UNIT_TEST(a_hook_may_be_slow_but_must_return)
{
    scene_begin(VICTIMS_ANY);
    fault(A0, false);
    scene.tick += 1000000;
    emit(EVENT_TIME, 0, 0, 0, 0);
    scene_expect(RULE_NONE, "");
    scene.tick += 9000000;
    emit(EVENT_TIME, 0, 0, 0, 0);
    scene_expect(RULE_PROGRESS, "vm_fault on CPU 0 has not returned");
}

static void pass_time(uint64_t ticks)
{
    scene.tick += ticks;
    emit(EVENT_TIME, 0, 0, 0, 0);
}

UNIT_TEST(a_hook_does_not_pay_for_the_time_of_another)
{
    scene_begin(VICTIMS_ANY);
    enter(HOOK_TICK, 0, 0);
    scene.actor = 1;
    enter(HOOK_TICK, 0, 0);
    pass_time(5900000);
    leave(HOOK_TICK, VM_OK);
    pass_time(10);
    pass_time(2900000);
    scene_expect(RULE_NONE, "");
    pass_time(600000);
    scene_expect(RULE_PROGRESS, "vm_tick on CPU 0 has not returned");
}

UNIT_TEST(delays_and_holds_are_the_tests_but_no_loop_is_excused_for_ever)
{
    scene_begin(VICTIMS_ANY);
    fault(A0, false);
    for (unsigned turn = 0; turn < 4000; turn++) {
        emit(PROBE_HOLD, RACE_LOCK, 5000, TURN_NOBODY, 0);
        emit(PROBE_DELAYED, 5000, 0, 0, 0);
        pass_time(5000);
    }
    scene_expect(RULE_NONE, "");
    emit(PROBE_DELAYED, UINT64_MAX, 0, 0, 0);
    pass_time(20000000);
    scene_expect(RULE_PROGRESS, "vm_fault on CPU 0 has not returned");
}

UNIT_TEST(a_hook_returns_an_error_only_where_one_is_due)
{
    for (enum vm_result due = VM_OK; due <= VM_NO_FRAME; due++) {
        scene_begin(VICTIMS_ANY);
        emit(PROBE_STEP, VM_OK, 0, (union step){.code = STEP_LOAD}.bits, due);
        fault(A0, false);
        leave(HOOK_FAULT, VM_NO_FRAME);
        scene_expect(due == VM_NO_FRAME ? RULE_NONE : RULE_PROGRESS, "");
    }
}

UNIT_TEST(a_fault_that_maps_nothing_cannot_repeat_for_ever)
{
    scene_begin(VICTIMS_ANY);
    for (int i = 0; i < 200; i++) {
        fault(A0, false);
        leave(HOOK_FAULT, VM_OK);
    }
    scene_expect(RULE_PROGRESS, "still faults");
}

UNIT_TEST(the_victim_of_nru_is_in_the_lowest_class)
{
    for (uint32_t victim = A0; victim <= A1; victim++) {
        scene_begin(VICTIMS_LOWEST_CLASS);
        first_fault(A0, 0);
        first_fault(A1, 1);
        step(STEP_LOAD, A1, 0, 0);
        step(STEP_LOAD, A2, 0, 0);
        fault(A2, false);
        set_pte(victim, 0);
        zero(victim);
        scene_expect(victim == A0 ? RULE_NONE : RULE_FAULT_COUNT, victim == A0 ? "" : "class 2");
    }
}

UNIT_TEST(only_real_faults_and_real_frames_count)
{
    scene_begin(VICTIMS_ANY);
    first_fault(A0, 0);
    scene_expect(RULE_NONE, "");
    enter(HOOK_FAULT, A1, 0);
    scene_expect(RULE_INTEGRITY, "");

    scene_begin(VICTIMS_ANY);
    fault(A0, false);
    map_page(A0, SCENE_FRAMES, true);
    scene_expect(RULE_INTEGRITY, "outside the frames");
}
