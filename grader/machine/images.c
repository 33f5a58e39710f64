#include "machine/images.h"

#include "abi/random.h"
#include "base/cached.h"
#include "base/files.h"
#include "machine/regions.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

/* Bochs works out a disk's geometry only if it has whole cylinders of this size. */
#define CYLINDER_SIZE ((size_t)16 * 63 * 512)

/* The images are sparse, so an unused block costs nothing. */
static bool create_disk(const char *folder, const char *name, size_t blocks, int *disk,
                        struct error *error)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    size_t size = (blocks * PAGE_SIZE / CYLINDER_SIZE + 1) * CYLINDER_SIZE;
    *disk = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    return (*disk >= 0 && ftruncate(*disk, (off_t)size) == 0) ||
           fail_errno(error, BLAME_HOST, "cannot create %s", path);
}

static bool fill_file_disk(const struct machine_job *job, int disk, struct error *error)
{
    OWNED_BUFFER program = {0};
    if (!cached_read(job->program, &program, error))
        return false;
    if (program.size > (size_t)PROGRAM_BLOCKS * PAGE_SIZE)
        return fail(error, BLAME_INPUT, "%s is larger than the limit of %zu bytes", job->program,
                    (size_t)PROGRAM_BLOCKS * PAGE_SIZE);
    uint64_t state = job->file_seed;
    bool ok = write_all(disk, program.data, program.size) &&
              lseek(disk, (off_t)FIRST_MAP_BLOCK * PAGE_SIZE, SEEK_SET) >= 0;
    for (size_t block = FIRST_MAP_BLOCK; ok && block < FILE_BLOCKS; block++) {
        uint64_t words[PAGE_SIZE / sizeof(uint64_t)];
        for (size_t i = 0; i < COUNT_OF(words); i++)
            words[i] = random_next(&state);
        ok = write_all(disk, words, sizeof words);
    }
    return ok || fail_errno(error, BLAME_HOST, "cannot write a disk image");
}

static bool write_machine(const struct provided *provided, const char *folder,
                          int disks[FILE_DISK + 1], struct error *error)
{
    static const char *const from_provided[] = {"rom.bin", NULL};
    static const char no_display_rom[512];
    return cached_fetch_all(provided->folder, folder, from_provided, error) &&
           file_write_in(folder, "display.bin", no_display_rom, sizeof no_display_rom, error) &&
           create_disk(folder, "swap.img", SLOT_MAX, &disks[SWAP_DISK], error) &&
           create_disk(folder, "files.img", FILE_BLOCKS, &disks[FILE_DISK], error);
}

bool images_write(const struct machine_job *job, const char *folder, int disks[FILE_DISK + 1],
                  struct error *error)
{
    static const char *const from_kernel[] = {"kernel.bin", NULL};
    struct boot_config boot = job->boot;
    boot.race = (struct race_schedule){0};
    return write_machine(job->provided, folder, disks, error) &&
           cached_fetch_all(job->kernel->folder, folder, from_kernel, error) &&
           file_write_in(folder, "config.bin", &boot, sizeof boot, error) &&
           fill_file_disk(job, disks[FILE_DISK], error);
}

bool images_write_blank(const struct provided *provided, const char *folder, struct error *error)
{
    int disks[FILE_DISK + 1] = {-1, -1};
    bool ok = write_machine(provided, folder, disks, error) &&
              file_write_in(folder, "kernel.bin", "", 1, error) &&
              file_write_in(folder, "config.bin", "", 1, error);
    close(disks[SWAP_DISK]);
    close(disks[FILE_DISK]);
    return ok;
}

static bool write_layout(const char *folder, struct error *error)
{
    OWNED_BUFFER text = {0};
    buffer_format(&text,
                  "set $_student_code = %#lxUL\nset $_user_code = %#x\nset $_first_frame = %#x\n"
                  "set $_run_region = %#xUL << %d\nset $_tlb_region = %#xUL\n",
                  KERNEL_BASE + PHYSICAL_STUDENT, USER_CODE, PHYSICAL_FRAMES, REGION_RUN,
                  REGION_SHIFT, REGION_TLB);
    buffer_format(
        &text,
        "set $_trigger_region = %#xUL << %d\nset $_page_region = %#xUL << %d\nset $_zero_region = "
        "%#xUL << %d\n",
        REGION_TRIGGER, REGION_SHIFT, REGION_PAGE, REGION_SHIFT, REGION_ZEROS, REGION_SHIFT);
    return script_write(folder, "layout.gdb", &text, error);
}

bool scripts_copy(const struct provided *provided, const char *folder, struct error *error)
{
    static const char *const symbols[] = {"symbols.elf", NULL};
    OWNED char *scripts = format_string("%s/grader/gdb", provided->workspace->home);
    OWNED_STRINGS names = {0};
    if (!folder_list(scripts, "*.gdb", &names, error) || names.count == 0)
        return fail(error, BLAME_HOST, "cannot find the GDB scripts in %s", scripts);
    return files_copy(scripts, folder, (const char *const *)names.items, error) &&
           cached_fetch_all(provided->folder, folder, symbols, error) &&
           write_layout(folder, error);
}

/* GDB may be running already, as another user. Only its folder keeps others out. */
bool script_write(const char *folder, const char *name, const struct buffer *contents,
                  struct error *error)
{
    mode_t mask = umask(0022);
    bool ok = file_write_in(folder, name, contents->data, contents->size, error);
    umask(mask);
    return ok;
}

bool settings_write(const struct machine_job *job, const char *folder, struct error *error)
{
    const struct race_schedule *race = &job->boot.race;
    OWNED_BUFFER settings = {0};
    buffer_format(&settings,
                  "set $seed = %#" PRIx64 "UL\nset $hold_percent = %u\nset $hold_ticks = %u\n"
                  "set $answer_ticks = %u\nset $disk_ticks = %u\nset $_has_checks = %d\n",
                  race->seed, race->hold_percent, race->hold_ticks, race->answer_ticks,
                  race->disk_ticks, job->scripts.text.size > 0);
    return script_write(folder, "settings.gdb", &settings, error);
}

bool symbols_write(const struct machine_job *job, const char *folder, struct error *error)
{
    OWNED char *path = format_string("%s/kernel.elf", job->kernel->folder);
    OWNED_BUFFER symbols = {0};
    return cached_read(path, &symbols, error) &&
           script_write(folder, "kernel.elf", &symbols, error);
}
