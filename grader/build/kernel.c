#include "build/kernel.h"

#include "base/files.h"
#include "base/text.h"
#include "build/tools.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Not optimised, so that the debugger shows every variable; and never -Werror. */
#define STUDENT_FLAGS                                         \
    KERNEL_FLAGS                                              \
    " -O0 -fstack-clash-protection -fstack-protector-strong " \
    "-mstack-protector-guard=global -Wall -Wextra -Istudent -include libc/lenient.h -c"

/* Headers that people and their editors include out of habit. Here they bring only types. */
#define HABITUAL_HEADERS                                                                          \
    "complex ctype dirent endian err error fcntl features fenv getopt locale malloc math memory " \
    "poll pthread regex sched search semaphore setjmp signal syscall tgmath threads time uchar "  \
    "ucontext unistd wchar wctype sys/cdefs sys/errno sys/file sys/io sys/ioctl sys/mman "        \
    "sys/queue sys/random sys/resource sys/select sys/stat sys/syscall sys/time sys/ucontext "    \
    "sys/user sys/wait linux/limits linux/types bits/types bits/stdint-intn bits/stdint-uintn"

/* Each object is cached by itself, so an edit recompiles one file. */
static bool compile(const struct provided *provided, const char *folder,
                    const struct source_file *file, const struct digest *context,
                    const char *object, struct error *error)
{
    OWNED char *cached =
        format_string("%s/%.32s.o", provided->folder,
                      DIGEST({.text = STUDENT_FLAGS}, {.text = context->hex}, {.text = file->name},
                             {.text = buffer_text(&file->text)})
                          .hex);
    OWNED char *built = format_string("%s/%s", folder, object);
    if (file_exists(cached))
        return file_copy(cached, built, error);

    OWNED char *source = format_string("student/%s", file->name);
    const char *const files[] = {source, "-o", object, NULL};
    return tool_run(folder, "gcc", STUDENT_FLAGS, files, BLAME_SUBMISSION, NULL, error) &&
           file_copy(built, cached, error);
}

static double seconds_used_by_tools(void)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static bool write_habitual_headers(const char *folder, struct error *error)
{
    OWNED char *names = copy_string(HABITUAL_HEADERS);
    OWNED_SUBMISSION headers = {0};
    for (char *rest = names; rest != NULL;) {
        struct source_file header = {.name = format_string("%s.h", strsep(&rest, " "))};
        buffer_add_text(&header.text, "#include <sys/types.h>\n");
        ARRAY_PUSH(&headers.files, header);
    }
    return sources_write(&headers, folder, "libc/", error);
}

static bool compile_and_link(const struct provided *provided, const struct submission *submission,
                             const char *folder, struct error *error)
{
    static const char *const inputs[] = {"provided.o", "kernel.lds", NULL};
    if (!sources_write(&provided->headers, folder, "", error) ||
        !write_habitual_headers(folder, error) ||
        !sources_write(submission, folder, "student/", error) ||
        !files_copy(provided->folder, folder, inputs, error))
        return false;
    struct digest context = sources_context(submission);
    double start = seconds_used_by_tools();
    OWNED_STRINGS objects = {0};
    ARRAY_FOR_EACH (file, &submission->files) {
        if (!text_ends_with(file->name, ".c"))
            continue;
        if (objects.count > 0 && seconds_used_by_tools() - start > provided->build_seconds)
            return tools_are_up_to_speed(folder, error) &&
                   fail(error, BLAME_SUBMISSION,
                        "gcc needed more than %u s of CPU time for the files before student/%s",
                        provided->build_seconds, file->name);
        strings_add(&objects, "student/%s.o", file->name);
        if (!compile(provided, folder, file, &context, objects.items[objects.count - 1], error))
            return false;
    }
    return tool_run(folder, "ld", LINK_FLAGS " -T kernel.lds -o kernel.elf provided.o",
                    (const char *const *)objects.items, BLAME_SUBMISSION, NULL, error) &&
           tool_run(folder, "objcopy", "-O binary kernel.elf kernel.bin", NULL, BLAME_SUBMISSION,
                    NULL, error);
}

bool kernel_build(const struct provided *provided, const struct submission *submission,
                  struct kernel *kernel, struct error *error)
{
    static const char *const products[] = {"kernel.elf", "kernel.bin", NULL};
    kernel->hash = DIGEST({.text = provided->hash.hex}, {.text = STUDENT_FLAGS},
                          {.text = submission_hash(submission).hex});
    kernel->folder = format_string("%s/kernel-%.32s", provided->folder, kernel->hash.hex);
    OWNED char *last_product = format_string("%s/kernel.bin", kernel->folder);
    if (file_exists(last_product))
        return true;
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "kernel", error);
    return folder != NULL && compile_and_link(provided, submission, folder, error) &&
           folder_create(kernel->folder, error) &&
           files_copy(folder, kernel->folder, products, error);
}

void kernel_free(struct kernel *kernel)
{
    free(kernel->folder);
    kernel->folder = NULL;
}
