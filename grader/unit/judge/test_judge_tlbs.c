/* The rules shootdown-order and stale-tlb. */
#include "unit/judge/test_judge_scene.h"

/* A0 is in frame 0, and the other CPU has an entry for it. */
static void begin_with_remote_entry(bool is_writable)
{
    scene_begin(VICTIMS_ANY);
    first_fault(A0, 0);
    touch(1, A0, is_writable);
}

/* An eviction of A0, spelled as its acts: unmap, shoot down, local flush, remote touch, write. */
static void evict(bool is_dirty, const char *acts)
{
    begin_with_remote_entry(is_dirty);
    fault(A1, false);
    for (; *acts != '\0'; acts++) {
        if (*acts == 'u')
            set_pte(A0, 0);
        else if (*acts == 's')
            shoot_down(A0);
        else if (*acts == 'l')
            flush(0, A0);
        else if (*acts == 't')
            touch(1, A0, is_dirty);
        else
            swap_out(0, 0);
    }
    zero(0);
    map_page(A1, 0, true);
    leave(HOOK_FAULT, VM_OK);
}

UNIT_TEST(a_write_back_comes_after_unmapping_and_shootdown)
{
    evict(true, "usw");
    scene_expect(RULE_NONE, "");
    ck_assert_uint_eq(scene_outcome()->facts[FACT_REMOTE_WRITABLE_ENTRIES], 1);
    ck_assert_str_eq(scene_outcome()->faults.items[1].victim, "A0");
    evict(true, "wus");
    scene_expect(RULE_SHOOTDOWN_ORDER, "still present with D set");
    evict(true, "uws");
    scene_expect(RULE_SHOOTDOWN_ORDER, "CPU 1 still held a writable entry");
    evict(true, "ulw");
    scene_expect(RULE_SHOOTDOWN_ORDER, "CPU 1 still held a writable entry");
    evict(true, "stuw");
    scene_expect(RULE_SHOOTDOWN_ORDER, "CPU 1 still held a writable entry");
}

UNIT_TEST(extra_shootdowns_do_no_harm)
{
    evict(true, "stlussws");
    scene_expect(RULE_NONE, "");
}

UNIT_TEST(a_frame_is_refilled_only_when_nothing_leads_to_it)
{
    evict(false, "us");
    scene_expect(RULE_NONE, "");
    evict(false, "ul");
    scene_expect(RULE_STALE_TLB, "when the frame was zeroed");
    evict(false, "s");
    scene_expect(RULE_STALE_TLB, "the PTE of page A0 still leads to it");
}

static void take_bit(uint64_t bit, bool shoots)
{
    begin_with_remote_entry(true);
    enter(HOOK_TICK, 0, 0);
    set_pte(A0, scene.ptes[A0] & ~bit);
    if (shoots)
        shoot_down(A0);
    leave(HOOK_TICK, VM_OK);
}

UNIT_TEST(each_bit_that_is_taken_needs_a_shootdown)
{
    static const uint64_t bits[] = {PTE_ACCESSED, PTE_DIRTY, PTE_WRITABLE, PTE_PRESENT};
    static const char *const words[] = {"its A bit", "its D bit", "write-protected", "unmapped"};
    for (size_t i = 0; i < COUNT_OF(bits); i++) {
        take_bit(bits[i], true);
        scene_expect(RULE_NONE, "");
        take_bit(bits[i], false);
        scene_expect(RULE_STALE_TLB, words[i]);
    }
}

UNIT_TEST(mapping_a_page_again_does_not_excuse_its_old_entry)
{
    for (int shoots = 0; shoots <= 1; shoots++) {
        begin_with_remote_entry(true);
        enter(HOOK_TICK, 0, 0);
        set_pte(A0, 0);
        map_page(A0, 0, false);
        if (shoots)
            shoot_down(A0);
        leave(HOOK_TICK, VM_OK);
        scene_expect(shoots ? RULE_NONE : RULE_STALE_TLB, "");
    }
}

UNIT_TEST(a_hook_is_not_blamed_for_the_pending_shootdown_of_another)
{
    begin_with_remote_entry(false);
    enter(HOOK_TICK, 0, 0);
    set_pte(A0, scene.ptes[A0] & ~(uint64_t)PTE_ACCESSED);
    shoot_down(A0);
    touch(1, A0, false);
    scene.actor = 1;
    fault(A1, false);
    set_pte(A0, 0);
    scene.actor = 0;
    leave(HOOK_TICK, VM_OK);
    scene_expect(RULE_NONE, "");
    scene.actor = 1;
    leave(HOOK_FAULT, VM_OK);
    scene_expect(RULE_STALE_TLB, "when vm_fault returned");
}

UNIT_TEST(a_page_may_stay_mapped_while_it_is_written_ahead_of_need)
{
    for (int shoots = 0; shoots <= 1; shoots++) {
        begin_with_remote_entry(true);
        enter(HOOK_DAEMON, 0, 0);
        set_pte(A0, scene.ptes[A0] & ~(uint64_t)PTE_DIRTY);
        if (shoots) {
            shoot_down(A0);
            touch(1, A0, true);
        }
        swap_out(0, 0);
        leave(HOOK_DAEMON, VM_OK);
        scene_expect(shoots ? RULE_NONE : RULE_SHOOTDOWN_ORDER, "");
    }
}

UNIT_TEST(unmap_leaves_no_pte_behind)
{
    for (int clears = 0; clears <= 1; clears++) {
        begin_with_remote_entry(false);
        enter(HOOK_UNMAP, A0, 0);
        if (clears)
            set_pte(A0, 0);
        shoot_down(A0);
        leave(HOOK_UNMAP, VM_OK);
        scene_expect(clears ? RULE_NONE : RULE_STALE_TLB, "");
    }
}
