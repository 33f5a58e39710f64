#include "machine/backtrace.h"

#include "base/text.h"
#include "build/tools.h"
#include "result/outcome.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* After a CPU exception these stand between the line to blame and its callers. */
static bool only_reports(const char *function)
{
    return strcmp(function, "panic_in") == 0 || strcmp(function, "report_exception") == 0 ||
           strcmp(function, "trap_handle") == 0;
}

/* `place` is such as "./student/evict.c:42 (discriminator 1)". */
static void add_frame(const char *place, const char *function, struct strings *backtrace)
{
    char number[12];
    char file[200];
    while (text_starts_with(place, "./"))
        place += 2;
    if (sscanf(place, "%199[^:]:%11[0-9]", file, number) != 2 || number[0] == '0' ||
        text_ends_with(file, ".S") || only_reports(function))
        return;
    OWNED char *frame = format_string("%s:%s in %.99s", file, number, function);
    OWNED char *clean = text_excerpt(frame, strlen(frame), 300);
    /* The line to blame comes first. Where the stack reaches it, the frames inside it are noise. */
    if (backtrace->count > 0 && strcmp(backtrace->items[0], clean) == 0)
        strings_free(backtrace);
    if (backtrace->count == 0 || strcmp(backtrace->items[backtrace->count - 1], clean) != 0)
        strings_add(backtrace, "%s", clean);
}

/* After each address come pairs of lines, function and place, from the innermost inlined outwards.
 */
static void add_frames(char *rest, struct strings *backtrace)
{
    for (strsep(&rest, "\n"); rest != NULL;) {
        const char *place = NULL;
        const char *function = NULL;
        for (char *line;
             (line = strsep(&rest, "\n")), rest != NULL && !text_starts_with(line, "0x");) {
            const char *next = strsep(&rest, "\n");
            place = place != NULL ? place : next;
            function = line;
        }
        if (place != NULL)
            add_frame(place, function, backtrace);
    }
}

void backtrace_read(const char *printed, const struct kernel *kernel, const char *folder,
                    struct strings *backtrace)
{
    static const char *const symbols[] = {"kernel.elf", NULL};
    static const char mark[] = "frame: ";
    OWNED_STRINGS addresses = {0};
    OWNED_BUFFER lines = {0};
    struct error ignored;
    for (const char *next = printed; (next = strstr(next, mark)) != NULL; next++)
        strings_add(&addresses, "%#" PRIx64, (uint64_t)strtoull(next + strlen(mark), NULL, 16));
    if (addresses.count > 0 && files_copy(kernel->folder, folder, symbols, &ignored) &&
        tool_run(folder, "addr2line", "--addresses --functions --inlines -e kernel.elf",
                 (const char *const *)addresses.items, BLAME_HOST, &lines, &ignored))
        add_frames(lines.data, backtrace);
}

char *backtrace_place(uint64_t where, const struct kernel *kernel, const char *folder)
{
    OWNED_STRINGS backtrace = {0};
    OWNED char *printed = format_string("frame: %#" PRIx64, where - 1);
    backtrace_read(printed, kernel, folder, &backtrace);
    const char *place = backtrace_student_place(&backtrace);
    return place != NULL ? copy_string(place) : NULL;
}
