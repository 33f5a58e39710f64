#include "machine/bridge.h"

#include "base/text.h"
#include "machine/packets.h"
#include "machine/window.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define SEGMENT_REGISTERS 6

static void reply_stopped(const struct bridge *bridge, struct buffer *reply)
{
    buffer_format(reply, "T05thread:%x;", bridge->cpu + 1);
}

static void resume(struct bridge *bridge, struct buffer *reply)
{
    struct recorder *recorder = bridge->recorder;
    struct stops stops;
    while (!recorder->finished && !bridge->checks.has_failed &&
           recorder_advance(recorder, LONG_SLICE_TICKS, &stops))
        continue;
    if (bridge->on_finish != NULL)
        bridge->cpu = bridge->on_finish(bridge->context);
    if (recorder->bochs->failed)
        buffer_add_text(reply, "W01");
    else
        reply_stopped(bridge, reply);
}

void registers_encode(const struct registers *registers, struct buffer *reply)
{
    static const uint32_t segments[SEGMENT_REGISTERS];
    hex_encode(reply, registers->values, FLAGS * sizeof(uint64_t));
    hex_encode(reply, &registers->values[FLAGS], sizeof(uint32_t));
    hex_encode(reply, segments, sizeof segments);
}

static void read_registers(struct bridge *bridge, struct buffer *reply)
{
    struct registers registers;
    bochs_registers(bridge->recorder->bochs, bridge->cpu, &registers);
    registers_encode(&registers, reply);
}

static void read_memory(struct bridge *bridge, const char *arguments, struct buffer *reply)
{
    uint64_t address;
    uint64_t size;
    uint8_t bytes[PACKET_SIZE / 2];
    if (hex_take(&arguments, ',', &address) && hex_take(&arguments, '\0', &size) &&
        size <= sizeof bytes &&
        (window_read(&bridge->checks, bridge->recorder->bochs, address, bytes, size) ||
         bochs_read_virtual(bridge->recorder->bochs, bridge->cpu, address, bytes, size)))
        hex_encode(reply, bytes, size);
    else
        buffer_add_text(reply, "E01");
}

static bool write_memory(struct bridge *bridge, const char *arguments)
{
    uint64_t address;
    uint64_t size;
    OWNED_BUFFER bytes = {0};
    return hex_take(&arguments, ',', &address) && hex_take(&arguments, ':', &size) &&
           hex_decode(arguments, &bytes) && bytes.size == size &&
           bochs_write_virtual(bridge->recorder->bochs, bridge->cpu, address,
                               (const uint8_t *)bytes.data, size);
}

/* The `monitor` commands, by which gdb/record.gdb says what to record. */
static bool monitor(struct bridge *bridge, const char *hex)
{
    struct recorder *recorder = bridge->recorder;
    struct monitor_command parsed;
    const char *command = parsed.name;
    const uint64_t *numbers = parsed.numbers;
    if (!monitor_command_parse(hex, &parsed))
        return false;
    if (strcmp(command, "kernel-probe") == 0)
        recorder->kernel_probe = numbers[0];
    else if (strcmp(command, "user-probe") == 0)
        recorder->user_probe = numbers[0];
    else if (strcmp(command, "pte-update") == 0)
        recorder->entry_updated = numbers[0];
    else if (strcmp(command, "watch") == 0 && numbers[1] > numbers[0])
        bochs_queue(recorder->bochs, "watch w %#" PRIx64 " %" PRIu64 "\n", numbers[0],
                    numbers[1] - numbers[0]);
    else
        return false;
    return true;
}

static bool is_thread(const struct bridge *bridge, const char *text, uint64_t *thread)
{
    return hex_take(&text, '\0', thread) && *thread >= 1 &&
           *thread <= bridge->recorder->bochs->cpus;
}

static void query(struct bridge *bridge, const char *packet, struct buffer *reply)
{
    uint64_t thread;
    if (text_starts_with(packet, "qSupported")) {
        buffer_format(reply, "PacketSize=%x;QStartNoAckMode+", PACKET_SIZE);
    } else if (strcmp(packet, "qfThreadInfo") == 0) {
        for (uint32_t cpu = 0; cpu < bridge->recorder->bochs->cpus; cpu++)
            buffer_format(reply, "%c%x", cpu == 0 ? 'm' : ',', cpu + 1);
    } else if (strcmp(packet, "qsThreadInfo") == 0) {
        buffer_add_text(reply, "l");
    } else if (strcmp(packet, "qC") == 0) {
        buffer_format(reply, "QC%x", bridge->cpu + 1);
    } else if (text_starts_with(packet, "qThreadExtraInfo,") &&
               is_thread(bridge, strchr(packet, ',') + 1, &thread)) {
        OWNED char *name = format_string("CPU %" PRIu64, thread - 1);
        hex_encode(reply, name, strlen(name));
    } else if (text_starts_with(packet, "qRcmd,")) {
        buffer_add_text(reply, monitor(bridge, strchr(packet, ',') + 1) ? "OK" : "E01");
    }
}

void bridge_answer(struct bridge *bridge, const char *packet, struct buffer *reply)
{
    uint64_t thread;
    switch (packet[0]) {
    case '?':
        reply_stopped(bridge, reply);
        break;
    case 'c':
        resume(bridge, reply);
        break;
    case 'g':
        read_registers(bridge, reply);
        break;
    case 'm':
        read_memory(bridge, packet + 1, reply);
        break;
    case 'M':
        buffer_add_text(reply, write_memory(bridge, packet + 1) ? "OK" : "E01");
        break;
    case 'H':
        if (packet[1] == 'g' && is_thread(bridge, packet + 2, &thread))
            bridge->cpu = (uint32_t)thread - 1;
        buffer_add_text(reply, "OK");
        break;
    case 'T':
        buffer_add_text(reply, is_thread(bridge, packet + 1, &thread) ? "OK" : "E01");
        break;
    case 'Q':
        bridge->acknowledges &= strcmp(packet, "QStartNoAckMode") != 0;
        buffer_add_text(reply, strcmp(packet, "QStartNoAckMode") == 0 ? "OK" : "");
        break;
    case 'D':
        buffer_add_text(reply, "OK");
        break;
    case 'q':
        query(bridge, packet, reply);
        break;
    default:
        break;
    }
}

static void send_text(const struct bridge *bridge, const char *text)
{
    /* If GDB has gone, the next read says so. */
    send(bridge->connection, text, strlen(text), MSG_NOSIGNAL);
}

static void send_packet(const struct bridge *bridge, const char *payload)
{
    OWNED_BUFFER framed = {0};
    packet_frame(&framed, payload);
    send_text(bridge, framed.data);
}

void bridge_print(const struct bridge *bridge, const char *text)
{
    while (*text != '\0') {
        OWNED_BUFFER payload = {0};
        size_t size = strnlen(text, PACKET_SIZE / 4);
        buffer_add_text(&payload, "O");
        hex_encode(&payload, text, size);
        send_packet(bridge, payload.data);
        text += size;
    }
}

/* GDB sends nothing else while the machine runs, and `receive` skips the byte afterwards. */
bool bridge_is_interrupted(const struct bridge *bridge)
{
    struct pollfd waiting = {.fd = bridge->connection, .events = POLLIN};
    return bridge->input.size > 0 || poll(&waiting, 1, 0) > 0;
}

static enum packet_status receive(struct bridge *bridge, struct buffer *packet)
{
    for (;;) {
        enum packet_status status = packet_take(&bridge->input, packet);
        if (status == PACKET_READY || status == PACKET_CORRUPT)
            return status;
        if (status == PACKET_INTERRUPT)
            continue;
        char chunk[PACKET_SIZE];
        ssize_t size = read(bridge->connection, chunk, sizeof chunk);
        if (size > 0)
            buffer_add(&bridge->input, chunk, (size_t)size);
        else if (size == 0 || errno != EINTR)
            return PACKET_INCOMPLETE;
    }
}

static void dispatch(struct bridge *bridge, const char *packet, struct buffer *reply)
{
    struct script_calls *checks = &bridge->checks;
    bool were_running = checks->are_running;
    if (checks->job == NULL ||
        !script_calls_answer(checks, bridge->recorder, bridge->cpu, packet, reply)) {
        if (bridge->intercept == NULL || !bridge->intercept(bridge->context, packet, reply))
            bridge_answer(bridge, packet, reply);
    } else if (were_running && !checks->are_running && bridge->on_finish != NULL) {
        bridge->on_finish(bridge->context);
    }
}

bool bridge_serve(struct bridge *bridge, struct error *error)
{
    OWNED_BUFFER packet = {0};
    enum packet_status status;
    bridge->acknowledges = true;
    while ((status = receive(bridge, &packet)) == PACKET_READY && packet.data[0] != 'k') {
        OWNED_BUFFER reply = {0};
        if (bridge->acknowledges)
            send_text(bridge, "+");
        dispatch(bridge, packet.data, &reply);
        send_packet(bridge, buffer_text(&reply));
    }
    buffer_free(&bridge->input);

    const struct bochs *bochs = bridge->recorder->bochs;
    if (bochs->failed && !bochs->ended_itself) {
        *error = bochs->error;
        return false;
    }
    if (bridge->checks.has_failed) {
        *error = bridge->checks.error;
        return false;
    }
    if (bridge->checks.are_running)
        return fail(error, BLAME_HOST,
                    "GDB ended in the middle of the scripts, the first of which is %s. Do they "
                    "take minutes, or print without end?",
                    bridge->checks.job->scripts.scripts->items[0].path);
    return status != PACKET_CORRUPT || fail(error, BLAME_HOST, "GDB sent a corrupt packet");
}
