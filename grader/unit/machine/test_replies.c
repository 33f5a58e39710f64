/* The texts are in the forms that Bochs 2.7 prints. */
#include "base/buffer.h"
#include "machine/replies.h"
#include "unit/unit.h"

#include <string.h>

#define PAGE_FAULT(cpu) \
    "CPU " #cpu ": Exception 0x0e - (#PF) page fault occurred (error_code=0x0006)\n"

UNIT_TEST(one_reply_holds_a_stop_for_each_cpu_and_the_exceptions_before_them)
{
    struct stops stops;
    ck_assert(reply_stops(PAGE_FAULT(1) "CPU 1: Interrupt 0x0e occurred (error_code=0x0006)\n"
                                        "(0) Magic breakpoint\n"
                                        "(1) Caught write watch point at 0x000000400a08\n"
                                        "(3) Caught read watch point at 0x000000001000\n",
                          &stops));
    ck_assert_int_eq(stops.cpus[0].reason, STOP_MAGIC);
    ck_assert_int_eq(stops.cpus[1].reason, STOP_WRITE);
    ck_assert_uint_eq(stops.cpus[1].address, 0x400a08);
    ck_assert_int_eq(stops.cpus[2].reason, STOP_NONE);
    ck_assert_int_eq(stops.cpus[3].reason, STOP_READ);
    ck_assert_uint_eq(stops.exception_count, 1);
    ck_assert_uint_eq(stops.exceptions[0].cpu, 1);
    ck_assert_uint_eq(stops.exceptions[0].vector, 14);
    ck_assert_uint_eq(stops.exceptions[0].error_code, 6);

    ck_assert(reply_stops("", &stops));
    ck_assert_int_eq(stops.cpus[0].reason, STOP_NONE);
    ck_assert_uint_eq(stops.exception_count, 0);
}

UNIT_TEST(a_flood_of_exceptions_is_counted_but_not_kept)
{
    OWNED_BUFFER reply = {0};
    struct stops stops;
    for (int i = 0; i < 3 * EXCEPTIONS_MAX; i++)
        buffer_add_text(&reply, PAGE_FAULT(0));
    ck_assert(reply_stops(reply.data, &stops));
    ck_assert_uint_eq(stops.exception_count, 3 * (size_t)EXCEPTIONS_MAX);
}

UNIT_TEST(a_stop_that_cannot_be_read_is_refused_rather_than_lost)
{
    struct stops stops;
    ck_assert(!reply_stops("(4) Magic breakpoint\n", &stops));
    ck_assert(!reply_stops("(0) Caught write watch point at \n", &stops));
    ck_assert(!reply_stops(PAGE_FAULT(4), &stops));
    ck_assert(!reply_stops("CPU 0: Exception 0x0e\n" PAGE_FAULT(0), &stops));
}

UNIT_TEST(registers_are_put_in_the_order_of_gdb_and_all_must_be_there)
{
    static const char reply[] =
        "CPU0:\nrax: 00000000_00000000\nrbx: 00000000_00000001\nrcx: 00000000_00000002\n"
        "rdx: 00000000_00000003\nrsp: 00000000_00000007\nrbp: 00000000_00000006\n"
        "rsi: 00000000_00000004\nrdi: 00000000_00000005\nr8 : 00000000_00000008\n"
        "r9 : 00000000_00000009\nr10: 00000000_0000000a\nr11: 00000000_0000000b\n"
        "r12: 00000000_0000000c\nr13: 00000000_0000000d\nr14: 00000000_0000000e\n"
        "r15: 00000000_0000000f\nrip: ffffffff_80102003\n"
        "eflags 0x00000246: id vip vif ac vm rf nt IOPL=0 of df IF tf sf ZF af PF cf\n";
    struct registers registers;
    ck_assert(reply_registers(reply, &registers));
    for (uint64_t name = RAX; name <= R15; name++)
        ck_assert_uint_eq(registers.values[name], name);
    ck_assert_uint_eq(registers.values[RIP], 0xffffffff80102003);
    ck_assert_uint_eq(registers.values[FLAGS], 0x246);
    ck_assert(!reply_registers(strstr(reply, "rbx"), &registers));

    OWNED_BUFFER since_2_8 = {0};
    buffer_format(&since_2_8, "%.*seflags: 0x00000002: id vip\n",
                  (int)(strstr(reply, "eflags") - reply), reply);
    ck_assert(reply_registers(since_2_8.data, &registers));
    ck_assert_uint_eq(registers.values[FLAGS], 2);
}

static struct tlb_entry entry_with(const char *page, const char *access)
{
    OWNED_BUFFER reply = {0};
    struct tlb_entry entry;
    buffer_format(&reply,
                  "entry5 = {\n  lpf = %s\n  lpf_mask = 0x00000fff\n  ppf = 0x0000000000601000\n"
                  "  accessBits = %s\n}\n",
                  page, access);
    ck_assert(reply_tlb_entry(reply.data, 0x40005123, &entry));
    return entry;
}

UNIT_TEST(a_tlb_slot_counts_only_for_its_own_page)
{
    struct tlb_entry entry = entry_with("0x0000000040005000", "0x0000000f");
    ck_assert(entry.valid && entry.writable);
    ck_assert_uint_eq(entry.physical, 0x601000);
    entry = entry_with("0x0000000040005800", "0x00000003");
    ck_assert(entry.valid && !entry.writable);
    ck_assert(!entry_with("0x0000000040805000", "0x0000000f").valid);
    ck_assert(!entry_with("0xffffffffffffffff", "0x00000000").valid);
    ck_assert(entry_with("0x0000000040005000", "0x00000005").writable);
    ck_assert(!entry_with("0x0000000040005000", "0x00000000").valid);
    ck_assert(!reply_tlb_entry("can't find param <cpu0.DTLB.entry9999>\n", 0, &entry));
}

UNIT_TEST(a_parameter_is_not_confused_with_a_longer_name)
{
    uint64_t value;
    ck_assert(reply_parameter("  lpf_mask = 0xfff\n  lpf = 0x5000\n", "lpf", &value));
    ck_assert_uint_eq(value, 0x5000);
    ck_assert(!reply_parameter("  lpf_mask = 0xfff\n", "lpf", &value));
}

UNIT_TEST(memory_is_read_across_lines_and_never_past_the_limit)
{
    static const char reply[] =
        "[bochs]:\n0x0000000000400000 <bogus+       0>:\t0x0000000000000001\t0x8000000000601067\n"
        "0x0000000000400010 <bogus+      16>:\t0x0000000000000003\n";
    uint64_t words[4] = {0};
    ck_assert_uint_eq(reply_memory(reply, words, 2), 2);
    ck_assert_uint_eq(words[1], 0x8000000000601067);
    ck_assert_uint_eq(words[2], 0);
    ck_assert_uint_eq(reply_memory(reply, words, 4), 3);
    ck_assert_uint_eq(words[2], 3);
}
