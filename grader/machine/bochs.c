#include "machine/bochs.h"

#include "base/files.h"
#include "base/text.h"
#include "machine/launch.h"
#include "sandbox/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A backstop only: the longest request takes a few hundredths of a second of CPU time. */
#define SILENCE_LIMIT_SECONDS 120
#define RAM_BLOCK_SIZE (128 << 10)
#define DATA_TLB_SLOTS 2048
#define CODE_TLB_SLOTS 1024

static bool give_up(struct bochs *bochs, const char *what)
{
    if (!bochs->failed) {
        OWNED char *said = text_excerpt(buffer_text(&bochs->reply), bochs->reply.size, 400);
        fail(&bochs->error, BLAME_HOST, "Bochs %s: \"%s\"", what, said);
    }
    bochs->failed = true;
    return false;
}

/* Opened for reading and writing, a FIFO neither blocks here nor ends when Bochs closes it. */
static int open_fifo(const char *folder, const char *name)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    return mkfifo(path, 0600) == 0 ? open(path, O_RDWR | O_CLOEXEC) : -1;
}

/* Unlike a pipe, a socket can have a time limit, which saves a poll before each read. */
static bool open_output(int ends[2])
{
    struct timeval limit = {.tv_sec = SILENCE_LIMIT_SECONDS};
    return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 &&
           setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) == 0;
}

static int open_in(const char *folder, const char *name, int flags)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    return open(path, flags | O_CLOEXEC, 0600);
}

static bool start_copy(struct bochs *bochs, const struct fork_servers *servers, const char *folder,
                       int output)
{
    int files[COPY_FILE_COUNT] = {
        [COPY_COMMANDS] = bochs->commands,
        [COPY_OUTPUT] = output,
        [COPY_DUMPS] = bochs->dumps,
        [COPY_CONSOLE] = open_in(folder, "console.txt", O_WRONLY | O_CREAT),
        [COPY_CONFIG] = open_in(folder, "config.bin", O_RDONLY),
        [COPY_KERNEL] = open_in(folder, "kernel.bin", O_RDONLY),
        [COPY_SWAP_DISK] = open_in(folder, "swap.img", O_RDWR),
        [COPY_FILE_DISK] = open_in(folder, "files.img", O_RDWR),
    };
    bochs->is_copy = fork_servers_copy(servers, bochs->cpus, files, bochs->lifeline);
    for (size_t file = COPY_CONSOLE; file < COPY_FILE_COUNT; file++)
        close(files[file]);
    return bochs->is_copy;
}

bool bochs_start(struct bochs *bochs, const struct machine_job *job, const char *folder,
                 struct error *error)
{
    *bochs = (struct bochs){.cpus = job->boot.cpus, .output = -1, .failed = true};
    bochs->commands = open_fifo(folder, "commands");
    bochs->dumps = open_fifo(folder, "dumps");
    int output[2];
    if (bochs->commands < 0 || bochs->dumps < 0 || !open_output(output))
        return fail_errno(error, BLAME_HOST, "cannot make pipes for Bochs in %s", folder);
    bochs->output = output[0];
    struct bochs_launch launch = {folder, bochs->cpus, .output = output[1]};
    /* A plain start is also the fallback. */
    bochs->failed = !(job->servers != NULL && start_copy(bochs, job->servers, folder, output[1])) &&
                    !bochs_launch(job->provided->workspace, &launch, &bochs->process, error);
    close(output[1]);
    bochs_queue(bochs, "set $auto_disassemble=0\nshow dbg_all\n");
    /*
     * Bochs reads an image into one piece of its own memory, but gives each block of the guest's
     * RAM its place there on first use. Using the image's blocks first, in order, makes both agree.
     */
    for (unsigned address = PHYSICAL_CONFIG; address < PHYSICAL_BSS; address += RAM_BLOCK_SIZE)
        bochs_queue(bochs, "xp /1bx %#x\n", address);
    return !bochs->failed;
}

void bochs_stop(struct bochs *bochs)
{
    if (bochs->process > 0)
        sandbox_stop(bochs->process);
    const int descriptors[] = {bochs->commands, bochs->output, bochs->dumps, bochs->lifeline[0],
                               bochs->lifeline[1]};
    for (size_t i = 0; i < COUNT_OF(descriptors); i++)
        if (descriptors[i] > 0)
            close(descriptors[i]);
    buffer_free(&bochs->request);
    buffer_free(&bochs->reply);
    *bochs = (struct bochs){.failed = true};
}

/* Bochs blocks other signals, so it ends for the guest's doing unless it is killed or starved. */
static bool report_exit(struct bochs *bochs)
{
    static const char farewell[] = "Bochs is exiting with the following message:\n";
    /* Nobody learns how a copy ended. Unless it says so, that is the host's fault for now. */
    int status = bochs->is_copy ? 0 : sandbox_wait(bochs->process);
    bochs->process = 0;
    int ending = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    const char *reason = strstr(buffer_text(&bochs->reply), farewell);
    bochs->ended_itself =
        bochs->tick > 0 && (reason != NULL || ending == SIGSEGV || ending == SIGFPE);
    OWNED char *killed = format_string("was ended by a signal (%s)", strsignal(ending));
    if (reason == NULL)
        return give_up(bochs, ending != 0 ? killed : "exited");
    reason += strlen(farewell);
    OWNED char *line = text_excerpt(reason, strcspn(reason, "\n"), 160);
    bochs->failed = true;
    return fail(&bochs->error, BLAME_HOST, "Bochs exited: %s", line);
}

static bool read_more(struct bochs *bochs)
{
    char chunk[65536];
    ssize_t size = TEMP_FAILURE_RETRY(read(bochs->output, chunk, sizeof chunk));
    if (size < 0 && errno == EAGAIN)
        return give_up(bochs, "did not answer in time");
    if (size <= 0)
        return report_exit(bochs);
    buffer_add(&bochs->reply, chunk, (size_t)size);
    return true;
}

/* Every request ends with `ptime`, whose line marks the end of the reply. */
static bool take_end_mark(struct bochs *bochs)
{
    struct buffer *reply = &bochs->reply;
    if (reply->size == 0 || reply->data[reply->size - 1] != '\n')
        return false;
    char *line = memrchr(reply->data, '\n', reply->size - 1);
    line = line != NULL ? line + 1 : reply->data;
    if (!text_starts_with(line, "ptime: "))
        return false;
    bochs->tick = strtoull(line + strlen("ptime: "), NULL, 10);
    *line = '\0';
    reply->size = (size_t)(line - reply->data);
    return true;
}

void bochs_queue(struct bochs *bochs, const char *format, ...)
{
    OWNED char *commands = FORMATTED(format);
    buffer_add_text(&bochs->request, commands);
    bochs->has_registers &= text_starts_with(commands, "xp ");
}

const char *bochs_ask(struct bochs *bochs, const char *format, ...)
{
    OWNED char *commands = FORMATTED(format);
    bochs_queue(bochs, "%s", commands);
    buffer_add_text(&bochs->request, "ptime\n");
    if (!bochs->failed) {
        buffer_clear(&bochs->reply);
        if (!write_all(bochs->commands, bochs->request.data, bochs->request.size))
            give_up(bochs, "took no command");
    }
    buffer_clear(&bochs->request);
    while (!bochs->failed && !take_end_mark(bochs))
        read_more(bochs);
    /* Bochs carries on after both, and the kernel would seem to have lost a page. */
    const char *reply = buffer_text(&bochs->reply);
    if (strstr(reply, "() hard drive image file") != NULL) {
        bochs->ended_itself = false;
        give_up(bochs, "cannot use its disk image; TMPDIR may be full or over its quota");
    } else if (strstr(reply, "for writemem") != NULL) {
        give_up(bochs, "cannot open a file");
    }
    return bochs->failed ? "" : buffer_text(&bochs->reply);
}

void bochs_select(struct bochs *bochs, uint32_t cpu)
{
    if (bochs->selected_cpu != cpu)
        bochs_queue(bochs, "set $cpu=%u\n", cpu);
    bochs->selected_cpu = cpu;
}

static bool understood(struct bochs *bochs, bool was_understood)
{
    return was_understood ? !bochs->failed : give_up(bochs, "gave an answer of an unknown form");
}

bool bochs_run(struct bochs *bochs, uint32_t ticks, struct stops *stops)
{
    /* The CPU that stopped last mostly stops next, and a round trip costs more than its registers.
     */
    const char *reply = bochs_ask(bochs, "s all %u\nr\n", ticks);
    bochs->has_registers = reply_registers(reply, &bochs->registers);
    return understood(bochs, reply_stops(reply, stops));
}

bool bochs_registers(struct bochs *bochs, uint32_t cpu, struct registers *registers)
{
    bochs_select(bochs, cpu);
    *registers = bochs->has_registers ? bochs->registers : (struct registers){{0}};
    return bochs->has_registers ||
           understood(bochs, reply_registers(bochs_ask(bochs, "r\n"), registers));
}

uint64_t bochs_root_table(struct bochs *bochs, uint32_t cpu)
{
    uint64_t root = 0;
    understood(bochs, reply_parameter(bochs_ask(bochs, "show \"cpu%u.CR3\"\n", cpu), "CR3", &root));
    return root & PTE_ADDRESS;
}

static struct tlb_entry ask_tlb(struct bochs *bochs, uint32_t cpu, uint64_t address, bool is_code)
{
    struct tlb_entry entry = {0};
    uint64_t slot = address / PAGE_SIZE % (is_code ? CODE_TLB_SLOTS : DATA_TLB_SLOTS);
    const char *reply =
        bochs_ask(bochs, "show \"cpu%u.%cTLB.entry%" PRIu64 "\"\n", cpu, is_code ? 'I' : 'D', slot);
    understood(bochs, reply_tlb_entry(reply, address, &entry));
    return entry;
}

struct tlb_entry bochs_tlb(struct bochs *bochs, uint32_t cpu, uint64_t address, bool may_be_code)
{
    struct tlb_entry entry = ask_tlb(bochs, cpu, address, false);
    return entry.valid || !may_be_code ? entry : ask_tlb(bochs, cpu, address, true);
}

uint64_t bochs_read_word(struct bochs *bochs, uint64_t address)
{
    uint64_t word = 0;
    understood(bochs, reply_memory(bochs_ask(bochs, "xp /1gx %#" PRIx64 "\n", address), &word, 1));
    return word;
}

bool bochs_read_page(struct bochs *bochs, uint64_t address, void *page)
{
    bochs_ask(bochs, "writemem \"dumps\" %#" PRIx64 " %d\n", (uint64_t)DIRECT_MAP + address,
              PAGE_SIZE);
    struct pollfd waiting = {.fd = bochs->dumps, .events = POLLIN};
    return !bochs->failed && poll(&waiting, 1, 0) == 1 &&
           read(bochs->dumps, page, PAGE_SIZE) == PAGE_SIZE;
}

/* Kernel addresses need no page table, so they can be read before the first instruction. */
static bool translate(struct bochs *bochs, uint32_t cpu, uint64_t address, uint64_t *physical)
{
    *physical = address - (address >= KERNEL_BASE ? KERNEL_BASE : DIRECT_MAP);
    if (address >= DIRECT_MAP)
        return *physical < PHYSICAL_END;
    *physical = bochs_root_table(bochs, cpu);
    for (int shift = 39; shift >= PAGE_SHIFT; shift -= 9) {
        uint64_t entry = bochs_read_word(bochs, *physical + (address >> shift & 511) * 8);
        *physical = entry & PTE_ADDRESS;
        if (!(entry & PTE_PRESENT) || *physical >= PHYSICAL_END || address >> 47 != 0)
            return false;
    }
    *physical += address % PAGE_SIZE;
    return true;
}

bool bochs_read_virtual(struct bochs *bochs, uint32_t cpu, uint64_t address, uint8_t *bytes,
                        size_t size)
{
    for (size_t done = 0; done < size;) {
        uint64_t physical;
        uint64_t words[32];
        if (!translate(bochs, cpu, address + done, &physical))
            return false;
        size_t offset = physical % sizeof words;
        size_t part = size - done < sizeof words - offset ? size - done : sizeof words - offset;
        size_t count = (offset % 8 + part + 7) / 8;
        const char *reply = bochs_ask(bochs, "xp /%zugx %#" PRIx64 "\n", count, physical / 8 * 8);
        if (!understood(bochs, reply_memory(reply, words, count) == count))
            return false;
        memcpy(bytes + done, (const char *)words + offset % 8, part);
        done += part;
    }
    return true;
}

bool bochs_write_virtual(struct bochs *bochs, uint32_t cpu, uint64_t address, const uint8_t *bytes,
                         size_t size)
{
    for (size_t i = 0; i < size; i++) {
        uint64_t physical;
        if (!translate(bochs, cpu, address + i, &physical))
            return false;
        bochs_queue(bochs, "setpmem %#" PRIx64 " 1 %u\n", physical, bytes[i]);
    }
    return true;
}
