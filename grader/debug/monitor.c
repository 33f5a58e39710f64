#include "debug/debugger.h"

#include "machine/packets.h"

#include <string.h>

static bool set_thread(struct sleepers *sleepers, uint64_t thread, uint64_t alive_at,
                       uint64_t context_at)
{
    if (thread >= THREAD_MAX)
        return false;
    sleepers->alive_at[thread] = alive_at;
    sleepers->context_at[thread] = context_at;
    return true;
}

static bool rewind_to(struct debugger *debugger, uint64_t tick)
{
    struct error error;
    if (debugger_go_to(debugger, tick, &error))
        return true;
    /* The old machine must not go on under the new judge. The session reports this at its end. */
    debugger->motion.machine->bochs.failed = true;
    debugger->motion.machine->bochs.error = error;
    return false;
}

bool debugger_monitor(struct debugger *debugger, const char *hex, struct buffer *reply)
{
    struct monitor_command command;
    const uint64_t *numbers = command.numbers;
    bool ok = true;
    if (!monitor_command_parse(hex, &command))
        return false;
    if (strcmp(command.name, "trap-stubs") == 0) {
        debugger->motion.stubs_start = numbers[0];
        debugger->motion.stubs_end = numbers[1];
    } else if (strcmp(command.name, "thread") == 0) {
        ok = set_thread(&debugger->sleepers, numbers[0], numbers[1], numbers[2]);
    } else if (strcmp(command.name, "cpu") == 0) {
        ok = numbers[0] < CPU_MAX;
        if (ok)
            debugger->sleepers.stack_top_at[numbers[0]] = numbers[1];
    } else if (strcmp(command.name, "rewind-to-tick") == 0) {
        ok = rewind_to(debugger, numbers[0]);
    } else if (strcmp(command.name, "rewind-to-hook") == 0) {
        /* If the thread has called none, the tick stays as it is. */
        if (numbers[0] < THREAD_MAX && debugger->entered_at[numbers[0]] != 0)
            ok = rewind_to(debugger, debugger->entered_at[numbers[0]]);
    } else {
        return false;
    }
    buffer_add_text(reply, ok ? "OK" : "E01");
    return true;
}
