#include "explore/coverage.h"

#include "base/counts.h"
#include "base/pattern.h"
#include "base/text.h"
#include "build/debug_info.h"
#include "build/tools.h"

#include <stdlib.h>

#define CALL_BYTES 5
#define NUMBER_DIGITS 9 /* in a key, so that keys sort by their lines */

void coverage_add(struct coverage *coverage, const char *reached)
{
    for (size_t i = 0; reached != NULL && reached[i] != '\0' && i < sizeof coverage->digits; i++)
        coverage->digits[i] |=
            (uint8_t)(reached[i] <= '9' ? reached[i] - '0' : reached[i] - 'a' + 10);
}

/* Code beyond the bits is in doubt, so it is not listed. */
static bool was_reached(const struct coverage *coverage, uint64_t call)
{
    uint64_t bit = COVERAGE_BIT(call + CALL_BYTES);
    return bit / 4 >= sizeof coverage->digits || coverage->digits[bit / 4] >> bit % 4 & 1;
}

/* Counts for each line the blocks that have run. A function's first lines come before any block. */
static void read_listing(const struct coverage *coverage, char *listing, struct counts *lines)
{
    static struct pattern place = {.expression = "^[^ \t]*(student/[^:]+):([0-9]+)"};
    OWNED char *key = NULL;
    enum { BLOCK_NONE, BLOCK_UNREACHED, BLOCK_REACHED } block = BLOCK_NONE;
    while (listing != NULL) {
        const char *line = strsep(&listing, "\n");
        OWNED_STRINGS parts = {0};
        if (text_ends_with(line, ">:")) {
            block = BLOCK_NONE;
            free(TAKE(key));
        } else if (text_ends_with(line, "<__sanitizer_cov_trace_pc>")) {
            block =
                was_reached(coverage, strtoull(line, NULL, 16)) ? BLOCK_REACHED : BLOCK_UNREACHED;
        } else if (strchr(line, '\t') == NULL && pattern_match(&place, line, &parts)) {
            text_set(&key, "%s:%0*u", parts.items[1], NUMBER_DIGITS,
                     (unsigned)(strtoul(parts.items[2], NULL, 10) % 1000000000));
        } else if (strchr(line, '\t') != NULL && key != NULL && block != BLOCK_NONE) {
            counts_add(lines, key, block == BLOCK_REACHED);
        }
    }
}

static void add_ranges(const struct counts *lines, struct strings *ranges)
{
    OWNED_STRINGS keys = {0};
    ARRAY_FOR_EACH (line, &lines->all)
        strings_add(&keys, "%s", (*line)->name);
    strings_sort(&keys);
    for (size_t first = 0, last; first < keys.count; first = last + 1) {
        const char *key = keys.items[last = first];
        size_t length = strlen(key) - NUMBER_DIGITS;
        if (counts_of(lines, key) > 0)
            continue;
        while (last + 1 < keys.count && strncmp(keys.items[last + 1], key, length) == 0 &&
               counts_of(lines, keys.items[last + 1]) == 0)
            last++;
        strings_add(ranges, last > first ? "%.*s%lu-%lu" : "%.*s%lu", (int)length, key,
                    strtoul(key + length, NULL, 10), strtoul(keys.items[last] + length, NULL, 10));
    }
}

bool coverage_list_unreached(const struct coverage *coverage, const struct workspace *workspace,
                             const struct kernel *kernel, struct strings *lines,
                             struct error *error)
{
    OWNED_DEBUG_INFO info = {workspace, .kernel = kernel};
    OWNED char *objdump = format_string("%sobjdump", tools_cross_prefix());
    OWNED_BUFFER listing = debug_info_ask(
        &info, (const char *const[]){objdump, "--disassemble", "--line-numbers", "--section=.text",
                                     "--no-show-raw-insn", "kernel.elf", NULL});
    OWNED_COUNTS blocks = {0};
    if (info.has_failed) {
        *error = info.error;
        return false;
    }
    read_listing(coverage, listing.data, &blocks);
    add_ranges(&blocks, lines);
    return true;
}
