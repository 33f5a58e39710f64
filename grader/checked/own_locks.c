#include "checked/own_locks.h"

#include "base/text.h"
#include "machine/gdb.h"

#include <string.h>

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
bool kernel_has_own_locks(struct debug_info *info)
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
    OWNED_BUFFER listing = debug_info_ask(info, argv);
    for (char *rest = listing.data; rest != NULL;) {
        const char *tab = strchr(strsep(&rest, "\n"), '\t');
        if (tab != NULL && is_atomic(tab + 1))
            return true;
    }
    return false;
}
