#include "checked/compiled.h"

#include "base/text.h"
#include "machine/gdb.h"
#include "sandbox/sandbox.h"

#include <stdlib.h>
#include <string.h>

/* These listings are far longer than what build/tools.h takes from a tool. */
#define LISTING_LIMIT ((size_t)128 << 20)

static bool run_on_kernel(const struct machine_job *machine, const char *const *argv,
                          struct buffer *printed, struct error *error)
{
    static const char *const files[] = {"kernel.elf", NULL};
    OWNED_FOLDER folder = workspace_folder(machine->provided->workspace, "compiled", error);
    struct sandbox_job job = {.argv = argv,
                              .folder = folder,
                              .input = -1,
                              .memory_limit = (size_t)512 << 20,
                              .cpu_seconds = 60};
    struct sandbox_outcome outcome;
    if (folder == NULL || !files_copy(machine->kernel->folder, folder, files, error) ||
        !sandbox_run(&job, LISTING_LIMIT, printed, &outcome, error))
        return false;
    return (outcome.exit_status == 0 && !outcome.output_was_cut) ||
           fail(error, BLAME_HOST, "%s could not read the checked build", argv[0]);
}

static struct buffer list_kernel(struct compiled *compiled, const char *const *argv)
{
    struct buffer printed = {0};
    compiled->has_failed =
        compiled->has_failed || !run_on_kernel(compiled->job, argv, &printed, &compiled->error);
    return printed;
}

/* An exchange of two registers is no lock. Nor is a locked write to the stack, which is a fence. */
static bool is_atomic(const char *instruction)
{
    if (strstr(instruction, "(%rsp)") != NULL)
        return false;
    return text_starts_with(instruction, "lock") ||
           (text_starts_with(instruction, "xchg") &&
            (strchr(instruction, '(') != NULL || strstr(instruction, "0x") != NULL));
}

/* In a checked build gcc makes a call of each atomic that is written in C, so none is left. */
bool compiled_has_unseen_locks(struct compiled *compiled)
{
    static const char *const argv[] = {GDB_PROGRAM,
                                       "-nx",
                                       "-batch",
                                       "--data-directory=.",
                                       "--readnever",
                                       "-iex=set auto-load off",
                                       "-iex=maintenance set worker-threads 0",
                                       "-ex=file /proc/self/cwd/kernel.elf",
                                       "-ex=disassemble &student_code_start, &student_code_end",
                                       NULL};
    OWNED_BUFFER listing = list_kernel(compiled, argv);
    for (char *rest = listing.data; rest != NULL;) {
        const char *tab = strchr(strsep(&rest, "\n"), '\t');
        if (tab != NULL && is_atomic(tab + 1))
            return true;
    }
    return false;
}

static const entry_list *entries_of(struct compiled *compiled)
{
    if (!compiled->has_entries) {
        OWNED char *readelf = format_string("%sreadelf", or_empty(getenv("PAGELAB_CROSS")));
        const char *const argv[] = {readelf, "--debug-dump=info,no-follow-links", "kernel.elf",
                                    NULL};
        OWNED_BUFFER listing = list_kernel(compiled, argv);
        debug_info_read(listing.data, &compiled->entries);
        compiled->has_entries = true;
    }
    return &compiled->entries;
}

bool compiled_is_volatile(void *context, uint32_t address)
{
    return debug_info_is_volatile(entries_of(context), KERNEL_BASE | address);
}

uint32_t compiled_open_arrays(struct compiled *compiled)
{
    return debug_info_open_arrays(entries_of(compiled));
}

void compiled_free(struct compiled *compiled)
{
    free(compiled->entries.items);
}
