/* The region of machine/regions.h in which gdb/debug.gdb reads how the run stands. */
#include "debug/debugger.h"

#include "machine/packets.h"
#include "machine/regions.h"

bool debugger_read_window(struct debugger *debugger, const char *arguments, struct buffer *reply)
{
    const struct machine *machine = debugger->motion.machine;
    OWNED_BUFFER contents = {0};
    uint64_t address;
    uint64_t size;
    if (!hex_take(&arguments, ',', &address) || !hex_take(&arguments, '\0', &size) ||
        size > PACKET_SIZE / 2 || address >> REGION_SHIFT != REGION_RUN)
        return false;

    /* The script knows this order. The verdict follows, as a string. */
    const uint64_t words[] = {machine->bochs.tick, machine_is_over(machine),
                              debugger->shows_culprit};
    buffer_add(&contents, words, sizeof words);
    debugger_describe(debugger, &contents);
    uint64_t offset = address - ((uint64_t)REGION_RUN << REGION_SHIFT);
    for (uint64_t i = offset; i < offset + size; i++)
        hex_encode(reply, i < contents.size ? &contents.data[i] : "", 1);
    return true;
}
