/* Runs the compiler and the binutils in the sandbox, on files in one scratch folder. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "intake/submission.h"

/* For code that runs in the guest, in ring 0 or ring 3. It sees only our headers and gcc's own. */
#define GUEST_FLAGS                                                                             \
    "-nostdinc -isystem libc -iwithprefix include "                                             \
    "-std=gnu11 -g -ffreestanding -fno-pic -fno-pie -fno-stack-protector -fcf-protection=none " \
    "-fno-asynchronous-unwind-tables -fno-omit-frame-pointer -fno-optimize-sibling-calls "      \
    "-fno-common -mgeneral-regs-only -mno-red-zone -fdiagnostics-color=never -pipe -I."
#define KERNEL_FLAGS GUEST_FLAGS " -mcmodel=kernel"
#define LINK_FLAGS "-z noexecstack -z max-page-size=4096 --build-id=none"

#define TOOL_SECONDS 15 /* of CPU time, for one run of a tool */

/*
 * The same work can take this many times as much CPU time on a busy host. So work within a limit
 * counts, only work beyond this multiple of it is too slow, and between the two nobody can tell.
 */
#define TIME_MARGIN 2

/*
 * Runs `tool` (gcc, ld or objcopy; PAGELAB_CROSS is put before the name) with the words of `flags`
 * and then `files`, a NULL-ended list or NULL. What it prints is appended to `output`. If it fails,
 * the error has that text and is blamed on `blame`.
 */
bool tool_run(const char *folder, const char *tool, const char *flags, const char *const *files,
              enum blame blame, struct buffer *output, struct error *error);

/* The same with the host's own tool, for code that is to run on the host. */
bool native_tool_run(const char *folder, const char *tool, const char *flags,
                     const char *const *files, enum blame blame, struct buffer *output,
                     struct error *error);

/* What stands before the name of a tool for the guest. */
const char *tools_cross_prefix(void);

/* False if gcc is so slow here that a limit on its CPU time says nothing about a submission. */
bool tools_are_up_to_speed(const char *folder, struct error *error);

/* For work that was finished. Past the limit it fails, and blames the host: see TIME_MARGIN. */
bool tools_were_in_time(const char *tool, const char *input, double seconds, unsigned limit,
                        struct error *error);

/* The first line of the tool's --version. */
bool tool_version(const char *folder, const char *tool, struct buffer *version,
                  struct error *error);
