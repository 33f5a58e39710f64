#include "machine/packets.h"
#include "unit/unit.h"

#include <string.h>

static enum packet_status take(const char *bytes, struct buffer *payload)
{
    OWNED_BUFFER input = {0};
    buffer_add_text(&input, bytes);
    return packet_take(&input, payload);
}

UNIT_TEST(a_packet_is_framed_with_its_checksum)
{
    OWNED_BUFFER framed = {0};
    packet_frame(&framed, "OK");
    packet_frame(&framed, "");
    ck_assert_str_eq(framed.data, "$OK#9a$#00");
}

UNIT_TEST(packets_come_off_in_order_between_acknowledgements_and_interrupts)
{
    OWNED_BUFFER input = {0};
    OWNED_BUFFER payload = {0};
    buffer_add_text(&input, "+$g#67+\x03-$OK#9A+");
    ck_assert_int_eq(packet_take(&input, &payload), PACKET_READY);
    ck_assert_str_eq(payload.data, "g");
    ck_assert_int_eq(packet_take(&input, &payload), PACKET_INTERRUPT);
    ck_assert_int_eq(packet_take(&input, &payload), PACKET_READY);
    ck_assert_str_eq(payload.data, "OK");
    ck_assert_int_eq(packet_take(&input, &payload), PACKET_INCOMPLETE);
    ck_assert_uint_eq(input.size, 0);
}

UNIT_TEST(a_packet_may_arrive_byte_by_byte)
{
    OWNED_BUFFER input = {0};
    OWNED_BUFFER payload = {0};
    for (const char *byte = "+$m10,4#2e"; *byte != '\0'; byte++) {
        ck_assert_int_eq(packet_take(&input, &payload), PACKET_INCOMPLETE);
        buffer_add(&input, byte, 1);
    }
    ck_assert_int_eq(packet_take(&input, &payload), PACKET_READY);
    ck_assert_str_eq(payload.data, "m10,4");
}

UNIT_TEST(control_c_inside_a_packet_is_data_and_a_packet_may_be_empty)
{
    OWNED_BUFFER payload = {0};
    ck_assert_int_eq(take("$#00", &payload), PACKET_READY);
    ck_assert_str_eq(payload.data, "");
    ck_assert_int_eq(take("$\x03#03", &payload), PACKET_READY);
    ck_assert_str_eq(payload.data, "\x03");
}

UNIT_TEST(a_wrong_checksum_or_an_endless_packet_is_corrupt)
{
    OWNED_BUFFER payload = {0};
    char endless[PACKET_SIZE + 3] = "$";
    ck_assert_int_eq(take("$g#68", &payload), PACKET_CORRUPT);
    ck_assert_int_eq(take("$g#6x", &payload), PACKET_CORRUPT);
    memset(endless + 1, 'a', PACKET_SIZE);
    ck_assert_int_eq(take(endless, &payload), PACKET_INCOMPLETE);
    endless[PACKET_SIZE + 1] = 'a';
    ck_assert_int_eq(take(endless, &payload), PACKET_CORRUPT);
}

UNIT_TEST(hex_goes_both_ways_and_half_a_byte_is_refused)
{
    OWNED_BUFFER text = {0};
    OWNED_BUFFER bytes = {0};
    hex_encode(&text, "\x00\x7f\xff", 3);
    ck_assert_str_eq(text.data, "007fff");
    ck_assert(hex_decode("007FfF", &bytes));
    ck_assert_uint_eq(bytes.size, 3);
    ck_assert_mem_eq(bytes.data, "\x00\x7f\xff", 3);
    ck_assert(!hex_decode("007", &bytes));
    ck_assert(!hex_decode("0g", &bytes));
}

UNIT_TEST(a_hex_number_needs_its_separator_and_must_fit)
{
    const char *text = "ffffffff80102000,8";
    uint64_t number;
    ck_assert(!hex_take(&text, ':', &number));
    ck_assert(hex_take(&text, ',', &number));
    ck_assert_uint_eq(number, 0xffffffff80102000);
    ck_assert(hex_take(&text, '\0', &number));
    ck_assert_uint_eq(number, 8);
    ck_assert(!hex_take(&text, '\0', &number));
    ck_assert(!hex_take(&(const char *){"10000000000000000"}, '\0', &number));
    ck_assert(!hex_take(&(const char *){"-1"}, '\0', &number));
}

static bool parse_monitor(const char *typed, struct monitor_command *command)
{
    OWNED_BUFFER hex = {0};
    hex_encode(&hex, typed, strlen(typed));
    return monitor_command_parse(buffer_text(&hex), command);
}

UNIT_TEST(a_monitor_command_is_a_name_and_up_to_three_numbers)
{
    struct monitor_command command;
    ck_assert(parse_monitor("watch 0x400000 12", &command));
    ck_assert_str_eq(command.name, "watch");
    ck_assert_uint_eq(command.numbers[0], 0x400000);
    ck_assert_uint_eq(command.numbers[1], 12);
    ck_assert(parse_monitor("watch 1", &command));
    ck_assert_uint_eq(command.numbers[1], 0);
    ck_assert(!parse_monitor("watch 1 2 3 4", &command));
    ck_assert(!parse_monitor("watch one", &command));
    ck_assert(!parse_monitor("", &command));
}
