/*
 * Facts about Bochs that the judge relies on. If another version changed one, right kernels would
 * still pass and wrong ones might too, so no other test would say what had happened.
 */
#include "../../../selftest/guests/puppet.h"
#include "base/cached.h"
#include "build/tools.h"
#include "unit/machine/test_bridge_fixture.h"
#include "unit/unit.h"

#include <inttypes.h>

#define USER_PAGE (PTE_PRESENT | PTE_WRITABLE | PTE_USER)
#define PAGE 300 /* its TLB slots are not those of the puppet's own code */

static struct bench bench;
static struct machine *machine;
static struct bochs *bochs;
static ARRAY(uint64_t) watched_writes; /* by the CPU that acted last */

static void build_puppet(void)
{
    static const char *const sources[] = {"puppet.S", "puppet.h", NULL};
    struct error error = {0};
    char *folder = workspace_folder(&bench.workspace, "puppet", &error);
    OWNED char *guests = format_string("%s/selftest/guests", bench.workspace.home);
    bench.kernel.folder = folder;
    ASSERT_DONE(folder != NULL && files_copy(guests, folder, sources, &error) &&
                    sources_write(&bench.provided.headers, folder, "", &error) &&
                    tool_run(folder, "gcc", "-I. -c puppet.S", NULL, BLAME_HOST, NULL, &error) &&
                    tool_run(folder, "objcopy", "-O binary -j .text puppet.o kernel.bin", NULL,
                             BLAME_HOST, NULL, &error) &&
                    cached_keep_all(folder, folder, (const char *[]){"kernel.bin", NULL}, &error),
                error);
}

static void await(uint32_t cpu)
{
    struct stops stops = {0};
    watched_writes.count = 0;
    for (int tries = 0; stops.cpus[cpu].reason != STOP_MAGIC; tries++) {
        ck_assert_int_lt(tries, 10);
        ASSERT_DONE(bochs_run(bochs, 1000, &stops), bochs->error);
        if (stops.cpus[cpu].reason == STOP_WRITE)
            ARRAY_PUSH(&watched_writes, stops.cpus[cpu].address);
    }
}

static void boot(void)
{
    struct error error = {0};
    bench_open(&bench, "stops.c");
    build_puppet();
    ASSERT_DONE((machine = machine_start(&bench.job, &error)) != NULL, error);
    bochs = &machine->bochs;
    await(1);
}

static void shut_down(void)
{
    machine_stop(machine);
    bench_close(&bench);
}

static uint64_t address_of(uint64_t page)
{
    return PUPPET_WINDOW + page * PAGE_SIZE;
}

static uint64_t pte_address(uint64_t page)
{
    return PHYSICAL_PAGE_TABLES + page * sizeof(uint64_t);
}

static uint64_t frame_address(uint64_t frame)
{
    return PHYSICAL_FRAMES + frame * PAGE_SIZE;
}

static void poke(uint64_t physical, uint64_t word)
{
    ck_assert(bochs_write_virtual(bochs, 0, DIRECT_MAP + physical, (uint8_t *)&word, sizeof word));
}

/* Returns rax. */
static uint64_t act(uint32_t cpu, unsigned action, uint64_t page)
{
    struct registers registers;
    bochs_select(bochs, cpu);
    bochs_queue(bochs, "set rip=%#x\nset rdi=%#" PRIx64 "\n", PHYSICAL_ENTRY + action,
                address_of(page));
    await(cpu);
    ck_assert(bochs_registers(bochs, cpu, &registers));
    return registers.values[RAX];
}

static struct tlb_entry cached(uint32_t cpu, uint64_t page, bool is_code)
{
    return bochs_tlb(bochs, cpu, address_of(page), is_code);
}

UNIT_TEST(a_stale_tlb_entry_is_used_until_its_own_cpu_flushes_it)
{
    boot();
    poke(frame_address(0), 111);
    poke(frame_address(1), 222);
    poke(pte_address(PAGE), frame_address(0) | USER_PAGE);
    ck_assert_uint_eq(act(1, PUPPET_LOAD, PAGE), 111);
    ck_assert(!cached(0, PAGE, false).valid);

    poke(pte_address(PAGE), frame_address(1) | USER_PAGE);
    act(0, PUPPET_FLUSH_PAGE, PAGE);
    ck_assert_uint_eq(act(0, PUPPET_LOAD, PAGE), 222);
    ck_assert_uint_eq(act(1, PUPPET_LOAD, PAGE), 111);
    ck_assert(cached(1, PAGE, false).valid);
    ck_assert_uint_eq(cached(1, PAGE, false).physical, frame_address(0));

    act(1, PUPPET_FLUSH_PAGE, PAGE + 1);
    ck_assert(cached(1, PAGE, false).valid);
    act(1, PUPPET_FLUSH_PAGE, PAGE);
    ck_assert(!cached(1, PAGE, false).valid);
    ck_assert_uint_eq(act(1, PUPPET_LOAD, PAGE), 222);
    act(1, PUPPET_FLUSH_ALL, 0);
    ck_assert(!cached(1, PAGE, false).valid);
    ck_assert(cached(0, PAGE, false).valid);
    shut_down();
}

static void check_tlb_size(unsigned action, uint64_t slots, bool is_code)
{
    const uint64_t pages[] = {PAGE, PAGE + slots / 2, PAGE + slots};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        poke(pte_address(pages[i]), frame_address(0) | USER_PAGE);
        act(0, action, pages[i]);
        ck_assert(cached(0, pages[i], is_code).valid);
        ck_assert(cached(0, PAGE, is_code).valid == (pages[i] != PAGE + slots));
    }
}

UNIT_TEST(the_tlbs_have_one_slot_for_each_page_modulo_2048_for_data_and_1024_for_code)
{
    boot();
    poke(frame_address(0), 0x050F); /* syscall */
    check_tlb_size(PUPPET_LOAD, 2048, false);
    check_tlb_size(PUPPET_JUMP, 1024, true);
    shut_down();
}

static void expect_update(unsigned action, uint64_t bits, bool is_writable)
{
    act(1, action, PAGE);
    ck_assert_uint_eq(watched_writes.count, 1);
    ck_assert_uint_eq(watched_writes.items[0], pte_address(PAGE));
    ck_assert_uint_eq(bochs_read_word(bochs, pte_address(PAGE)),
                      frame_address(0) | USER_PAGE | bits);
    ck_assert(cached(1, PAGE, false).writable == is_writable);
}

UNIT_TEST(a_watchpoint_fires_when_the_mmu_sets_accessed_or_dirty)
{
    boot();
    poke(pte_address(PAGE), frame_address(0) | USER_PAGE);
    bochs_ask(bochs, "watch w %#x %d\n", PHYSICAL_PAGE_TABLES, PAGE_SIZE);
    expect_update(PUPPET_LOAD, PTE_ACCESSED, false);
    expect_update(PUPPET_STORE, PTE_ACCESSED | PTE_DIRTY, true);

    /* This is why clearing either bit needs a shootdown. */
    poke(pte_address(PAGE), frame_address(0) | USER_PAGE);
    act(1, PUPPET_STORE, PAGE);
    ck_assert_uint_eq(watched_writes.count, 0);
    ck_assert_uint_eq(bochs_read_word(bochs, pte_address(PAGE)), frame_address(0) | USER_PAGE);
    shut_down();
}

UNIT_TEST(looking_at_memory_leaves_no_trace_and_time_is_counted_in_ticks)
{
    uint64_t words[PAGE_SIZE / sizeof(uint64_t)];
    struct stops stops;
    boot();
    poke(frame_address(0), 111);
    poke(pte_address(PAGE), frame_address(0) | USER_PAGE);
    ck_assert(bochs_read_virtual(bochs, 0, address_of(PAGE), (uint8_t *)&words[1], 8));
    ck_assert_uint_eq(words[1], 111);
    ck_assert(bochs_read_page(bochs, frame_address(0), words));
    ck_assert_uint_eq(words[0], 111);
    ck_assert_uint_eq(bochs_read_word(bochs, pte_address(PAGE)), frame_address(0) | USER_PAGE);
    ck_assert(!cached(0, PAGE, false).valid);

    uint64_t start = bochs->tick;
    uint64_t stamp = act(0, PUPPET_READ_TIME, 0);
    uint64_t end = bochs->tick + 12345;
    ck_assert(bochs_run(bochs, 12345, &stops));
    ck_assert_uint_eq(bochs->tick, end);
    ck_assert_uint_eq(act(0, PUPPET_READ_TIME, 0) - stamp, end - start);
    shut_down();
}
