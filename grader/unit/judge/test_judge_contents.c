/* The rules lost-write, needless-write and zeroed-frame. */
#include "unit/judge/test_judge_scene.h"

/* A fault on A1 has taken A0, which is in frame 0, away from the program. */
static void begin_eviction(bool is_dirty)
{
    scene_begin(VICTIMS_ANY);
    first_fault(A0, 0);
    touch(0, A0, is_dirty);
    fault(A1, false);
    set_pte(A0, 0);
    shoot_down(A0);
}

static void end_eviction(void)
{
    zero(0);
    map_page(A1, 0, true);
    leave(HOOK_FAULT, VM_OK);
}

UNIT_TEST(a_victim_is_written_if_and_only_if_it_is_dirty)
{
    static const enum rule rules[2][2] = {{RULE_NONE, RULE_NEEDLESS_WRITE},
                                          {RULE_LOST_WRITE, RULE_NONE}};
    for (int is_dirty = 0; is_dirty <= 1; is_dirty++) {
        for (int writes = 0; writes <= 1; writes++) {
            begin_eviction(is_dirty);
            if (writes)
                swap_out(0, 0);
            end_eviction();
            scene_expect(rules[is_dirty][writes], is_dirty != writes ? "page A0" : "");
        }
    }
}

UNIT_TEST(a_failed_write_saves_nothing_and_may_be_repeated)
{
    for (int repeats = 0; repeats <= 1; repeats++) {
        begin_eviction(true);
        emit(PROBE_SLOT_TAKE, 0, 0, 0, 0);
        start_transfer(SWAP_DISK, 0, 0, true);
        end_transfer(false);
        if (repeats)
            swap_out(1, 0);
        end_eviction();
        scene_expect(repeats ? RULE_NONE : RULE_LOST_WRITE, "");
    }
}

UNIT_TEST(a_page_comes_back_with_its_own_bytes)
{
    for (int reads = 0; reads <= 1; reads++) {
        begin_eviction(true);
        swap_out(0, 0);
        end_eviction();
        fault(A0, false);
        emit(PROBE_FRAME_TAKE, 1, 0, 0, 0);
        zero(1);
        if (reads) {
            start_transfer(SWAP_DISK, 0, 1, false);
            end_transfer(true);
        }
        map_page(A0, 1, true);
        scene_expect(reads ? RULE_NONE : RULE_LOST_WRITE, reads ? "" : "only zeros");
    }
}

UNIT_TEST(a_store_during_a_write_makes_the_copy_stale)
{
    for (int stores = 0; stores <= 1; stores++) {
        scene_begin(VICTIMS_ANY);
        first_fault(A0, 0);
        touch(1, A0, true);
        fault(A1, false);
        map_page(A0, 0, true);
        shoot_down(A0);
        emit(PROBE_SLOT_TAKE, 0, 0, 0, 0);
        start_transfer(SWAP_DISK, 0, 0, true);
        touch(1, A0, stores);
        end_transfer(true);
        set_pte(A0, 0);
        shoot_down(A0);
        end_eviction();
        scene_expect(stores ? RULE_LOST_WRITE : RULE_NONE, "");
        ck_assert_uint_eq(scene_outcome()->facts[FACT_STORES_DURING_WRITE], (uint64_t)stores);
    }
}

UNIT_TEST(a_load_returns_the_last_store)
{
    for (uint32_t loaded = 7; loaded <= 9; loaded += 2) {
        scene_begin(VICTIMS_ANY);
        first_fault(A0, 0);
        step(STEP_STORE, A0, 7, 0);
        step(STEP_STORE, A0, 9, 0);
        step(STEP_LOAD, A0, 0, 0);
        step(STEP_FINISH, 0, 0, loaded);
        scene_expect(loaded == 9 ? RULE_NONE : RULE_LOST_WRITE, loaded == 9 ? "" : "returned 0x7");
        ck_assert(scene_outcome()->complete == (loaded == 9));
    }
}

UNIT_TEST(a_new_page_is_all_zeros)
{
    for (int zeroes = 0; zeroes <= 1; zeroes++) {
        scene_begin(VICTIMS_ANY);
        fault(A0, false);
        emit(PROBE_FRAME_TAKE, 0, 0, 0, 0);
        if (zeroes)
            zero(0);
        map_page(A0, 0, true);
        scene_expect(zeroes ? RULE_NONE : RULE_ZEROED_FRAME, "");
    }
}

/* B0 becomes the child's A0. */
static void fork_with_dirty_page(bool protects)
{
    scene_begin(VICTIMS_ANY);
    first_fault(A0, 0);
    touch(0, A0, true);
    emit(PROBE_SPACE, 1, 0x490000, 0, 0);
    emit(PROBE_MAPPING, 1, 1, 0x40200000, SCENE_PAGES);
    emit(PROBE_INHERIT, 1, 0, 0, 0);
    enter(HOOK_FORK, B0, 0);
    if (protects)
        set_pte(A0, scene.ptes[A0] & ~(uint64_t)PTE_WRITABLE);
    shoot_down(A0);
    leave(HOOK_FORK, VM_OK);
}

UNIT_TEST(after_fork_a_store_needs_a_copy)
{
    fork_with_dirty_page(false);
    scene_expect(RULE_LOST_WRITE, "vm_fork returned with page A0 still writable");

    fork_with_dirty_page(true);
    fault(B0, true);
    map_page(B0, 0, true);
    scene_expect(RULE_LOST_WRITE, "needed a copy of its own");

    fork_with_dirty_page(true);
    fault(B0, true);
    emit(PROBE_FRAME_TAKE, 1, 0, 0, 0);
    emit(PROBE_FRAME_COPY, 1, 0, 0, 0);
    scene.frames[1] = scene.frames[0];
    map_page(B0, 1, true);
    leave(HOOK_FAULT, VM_OK);
    fault(A0, true);
    set_pte(A0, scene.ptes[A0] | PTE_WRITABLE);
    leave(HOOK_FAULT, VM_OK);
    scene_expect(RULE_NONE, "");
}

UNIT_TEST(a_shared_file_page_goes_back_to_its_own_block)
{
    static const struct {
        enum disk disk;
        uint32_t block;
        const char *words;
    } cases[] = {{FILE_DISK, FIRST_MAP_BLOCK, ""},
                 {FILE_DISK, FIRST_MAP_BLOCK + 1, "only to its own block"},
                 {SWAP_DISK, 0, "must go back there"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene_begin(VICTIMS_ANY);
        emit(PROBE_MAPPING, 1, 0, 0x40200000, 1);
        emit(PROBE_CONTENTS, 1, 1, MAP_WRITABLE | MAP_SHARED | MAP_FILE, FIRST_MAP_BLOCK);
        fault(B0, true);
        emit(PROBE_FRAME_TAKE, 0, 0, 0, 0);
        emit(PROBE_SLOT_TAKE, 0, 0, 0, 0);
        start_transfer(FILE_DISK, FIRST_MAP_BLOCK, 0, false);
        end_transfer(true);
        map_page(B0, 0, true);
        leave(HOOK_FAULT, VM_OK);
        touch(0, B0, true);
        enter(HOOK_UNMAP, B0, 0);
        set_pte(B0, 0);
        start_transfer(cases[i].disk, cases[i].block, 0, true);
        end_transfer(true);
        emit(PROBE_FRAME_FREE, 0, 0, 0, 0);
        scene_expect(i == 0 ? RULE_NONE : RULE_LOST_WRITE, cases[i].words);
    }
}
