/*
 * One Bochs process, driven through its internal debugger. The first failure is kept in `error`
 * and makes every later call fail at once, so a caller may check after several.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "machine/fork_servers.h"
#include "machine/job.h"
#include "machine/replies.h"

#include <sys/types.h>

struct bochs {
    bool is_copy; /* made by a fork server. It has a lifeline; else it is a child, with a process id
                   */
    int lifeline[2];
    pid_t process;
    int commands, output, dumps;
    uint32_t cpus, selected_cpu;
    uint64_t tick;
    bool has_registers; /* of the selected CPU, and no command has come since that could change them
                         */
    struct registers registers;
    struct buffer request, reply;
    bool failed;
    bool ended_itself; /* the guest made Bochs exit; `error` says how */
    struct error error;
};

/* `folder` holds the images that bochsrc names. This may return while Bochs is still starting. */
bool bochs_start(struct bochs *bochs, const struct machine_job *job, const char *folder,
                 struct error *error);
void bochs_stop(struct bochs *bochs);

/* Sends lines of commands and returns all that they print, or "" after a failure. */
const char *bochs_ask(struct bochs *bochs, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Sends commands with the next request, saving a round trip. They must print nothing of note. */
void bochs_queue(struct bochs *bochs, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void bochs_select(struct bochs *bochs, uint32_t cpu);

/* Runs all CPUs, one instruction each in turn, until one stops or `ticks` have passed. */
bool bochs_run(struct bochs *bochs, uint32_t ticks, struct stops *stops);

bool bochs_registers(struct bochs *bochs, uint32_t cpu, struct registers *registers);
uint64_t bochs_root_table(struct bochs *bochs, uint32_t cpu);

/* From the TLB for data, or if that has none and it may be code, from the TLB for code. */
struct tlb_entry bochs_tlb(struct bochs *bochs, uint32_t cpu, uint64_t address, bool may_be_code);

/* Physical memory. A page can be read only while the selected CPU has the direct map. */
uint64_t bochs_read_word(struct bochs *bochs, uint64_t address);
bool bochs_read_page(struct bochs *bochs, uint64_t address, void *page);

/* Virtual memory as `cpu` sees it. False if it is not mapped, which is no failure of Bochs. */
bool bochs_read_virtual(struct bochs *bochs, uint32_t cpu, uint64_t address, uint8_t *bytes,
                        size_t size);
bool bochs_write_virtual(struct bochs *bochs, uint32_t cpu, uint64_t address, const uint8_t *bytes,
                         size_t size);
