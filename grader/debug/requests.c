#include "debug/debugger.h"

#include "base/text.h"
#include "machine/packets.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static uint32_t cpu_count(const struct debugger *debugger)
{
    return debugger->motion.machine->bochs.cpus;
}

static bool is_sleeper(const struct debugger *debugger, uint64_t thread)
{
    return sleepers_find(&debugger->sleepers, thread) != NULL;
}

/* Such as "s:1", "c" or "rSTART,END:2;c". GDB puts the thread that it cares about first. */
static struct order read_order(const struct debugger *debugger, const char *action,
                               uint64_t *thread)
{
    const char *rest = strchr(action, ';');
    const char *colon = strchr(action, ':');
    const char *range = action + 1;
    struct order order = {.is_step = strchr("sSr", action[0]) != NULL};
    *thread = colon != NULL ? strtoull(colon + 1, NULL, 16) : 0;
    bool names_a_cpu = *thread >= 1 && *thread <= cpu_count(debugger);
    order.cpu = names_a_cpu ? (uint32_t)*thread - 1 : debugger->bridge.cpu;
    order.is_alone = (names_a_cpu || is_sleeper(debugger, *thread)) && rest == NULL;
    if (action[0] == 'r' && hex_take(&range, ',', &order.start))
        order.end = strtoull(range, NULL, 16);
    return order;
}

static void describe_halt(const struct halt *halt, uint64_t thread, struct buffer *reply)
{
    static const char *const starts[] = {[HALT_STEPPED] = "T05",
                                         [HALT_BREAKPOINT] = "T05swbreak:;",
                                         [HALT_WATCHPOINT] = "T05",
                                         [HALT_INTERRUPTED] = "T02",
                                         [HALT_OVER] = "T00"};
    buffer_add_text(reply, starts[halt->reason]);
    if (halt->reason == HALT_WATCHPOINT)
        buffer_format(reply, "watch:%" PRIx64 ";", halt->watched);
    buffer_format(reply, "thread:%" PRIx64 ";", thread);
}

/* GDB stays on the thread that stopped, so at a broken rule that should be the guilty one. */
static void select_at_end(struct debugger *debugger, bool may_choose)
{
    const struct outcome *outcome = judge_outcome(debugger->session->test_run->judge);
    sleepers_list(&debugger->sleepers, &debugger->motion.machine->bochs);
    if (outcome->rule == RULE_NONE)
        return;
    uint64_t guilty = FIRST_SLEEPER + outcome->culprit.thread;
    guilty = is_sleeper(debugger, guilty) ? guilty : outcome->culprit.cpu + 1;
    if (may_choose) {
        debugger->selected = guilty;
        debugger->bridge.cpu = outcome->culprit.cpu;
    }
    debugger->shows_culprit = debugger->selected == guilty;
}

static void resume(struct debugger *debugger, const char *action, struct buffer *reply)
{
    uint64_t thread;
    struct order order = read_order(debugger, action, &thread);
    struct halt halt = motion_follow(&debugger->motion, &order);
    debugger->bridge.cpu = halt.cpu;
    debugger->selected = is_sleeper(debugger, thread) ? thread : halt.cpu + 1;
    if (halt.reason == HALT_OVER)
        select_at_end(debugger, !order.is_alone);
    debugger_show_console(debugger);
    if (!debugger->motion.machine->bochs.failed) {
        describe_halt(&halt, debugger->selected, reply);
        return;
    }
    OWNED_BUFFER text = {0};
    debugger_describe(debugger, &text);
    bridge_print(&debugger->bridge, buffer_text(&text));
    buffer_add_text(reply, "W01");
}

/* Z or z, then "TYPE,ADDRESS,SIZE". Watching reads is not supported. */
static void set_point(struct motion *motion, const char *packet, struct buffer *reply)
{
    enum { SOFTWARE_BREAKPOINT, HARDWARE_BREAKPOINT, WRITE_WATCHPOINT };
    const char *rest = packet + 1;
    uint64_t type;
    uint64_t address;
    uint64_t size;
    bool ok = true;
    if (!hex_take(&rest, ',', &type) || !hex_take(&rest, ',', &address) ||
        !hex_take(&rest, '\0', &size) || type > WRITE_WATCHPOINT)
        return;
    if (type != WRITE_WATCHPOINT)
        motion_set_breakpoint(motion, address, packet[0] == 'Z');
    else if (packet[0] == 'Z')
        ok = watches_add(&motion->watches, address, size);
    else
        watches_remove(&motion->watches, address, size);
    buffer_add_text(reply, ok ? "OK" : "E01");
}

static void read_registers(struct debugger *debugger, struct buffer *reply)
{
    const struct registers *saved = sleepers_find(&debugger->sleepers, debugger->selected);
    struct registers registers =
        saved != NULL ? *saved : motion_registers(&debugger->motion, debugger->bridge.cpu);
    registers_encode(&registers, reply);
}

static void list_threads(struct debugger *debugger, const char *packet, struct buffer *reply)
{
    bridge_answer(&debugger->bridge, packet, reply);
    for (unsigned thread = FIRST_SLEEPER; thread < FIRST_SLEEPER + THREAD_MAX; thread++)
        if (is_sleeper(debugger, thread))
            buffer_format(reply, ",%x", thread);
}

static bool describe_sleeper(const struct debugger *debugger, const char *id, struct buffer *reply)
{
    uint64_t thread = strtoull(id, NULL, 16);
    if (!is_sleeper(debugger, thread))
        return false;
    OWNED char *name = format_string("threads[%" PRIu64 "], on no CPU", thread - FIRST_SLEEPER);
    hex_encode(reply, name, strlen(name));
    return true;
}

static bool edit(struct debugger *debugger, const char *packet, struct buffer *reply)
{
    bridge_answer(&debugger->bridge, packet, reply);
    history_note(&debugger->history, debugger->motion.machine->bochs.tick, debugger->bridge.cpu,
                 packet);
    return true;
}

static bool query(struct debugger *debugger, const char *packet, struct buffer *reply)
{
    if (text_starts_with(packet, "qRcmd,"))
        return debugger_monitor(debugger, strchr(packet, ',') + 1, reply) ||
               edit(debugger, packet, reply);
    if (text_starts_with(packet, "qThreadExtraInfo,"))
        return describe_sleeper(debugger, strchr(packet, ',') + 1, reply);
    if (text_starts_with(packet, "qSupported")) {
        bridge_answer(&debugger->bridge, packet, reply);
        buffer_add_text(reply, ";swbreak+;vContSupported+");
    } else if (strcmp(packet, "qfThreadInfo") == 0) {
        list_threads(debugger, packet, reply);
    }
    return reply->size > 0;
}

bool debugger_intercept(void *context, const char *packet, struct buffer *reply)
{
    struct debugger *debugger = context;
    if (packet[0] == 'q')
        return query(debugger, packet, reply);
    if (packet[0] == 'm')
        return debugger_read_window(debugger, packet + 1, reply);
    if (packet[0] == 'M')
        return edit(debugger, packet, reply);
    if (text_starts_with(packet, "Hg"))
        debugger->selected = strtoull(packet + 2, NULL, 16);
    else if (packet[0] == 'T' && is_sleeper(debugger, strtoull(packet + 1, NULL, 16)))
        buffer_add_text(reply, "OK");
    else if (strcmp(packet, "g") == 0)
        read_registers(debugger, reply);
    else if (packet[0] == 'G')
        buffer_add_text(reply, "E01"); /* or GDB would believe that it had set a register */
    else if (packet[0] == 'Z' || packet[0] == 'z')
        set_point(&debugger->motion, packet, reply);
    else if (strcmp(packet, "vCont?") == 0)
        buffer_add_text(reply, "vCont;c;C;s;S;r");
    else if (text_starts_with(packet, "vCont;") && packet[strlen("vCont;")] != '\0')
        resume(debugger, packet + strlen("vCont;"), reply);
    return reply->size > 0;
}
