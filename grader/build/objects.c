#include "build/objects.h"

#include "base/cached.h"
#include "base/files.h"
#include "base/record.h"
#include "base/text.h"
#include "build/student_flags.h"
#include "build/tools.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Headers that people and their editors include out of habit. Here they bring only types. */
#define HABITUAL_HEADERS                                                                          \
    "complex ctype dirent endian err error fcntl features fenv getopt locale malloc math memory " \
    "poll pthread regex sched search semaphore setjmp signal syscall tgmath threads time uchar "  \
    "ucontext unistd wchar wctype sys/cdefs sys/errno sys/file sys/io sys/ioctl sys/mman "        \
    "sys/queue sys/random sys/resource sys/select sys/stat sys/syscall sys/time sys/ucontext "    \
    "sys/user sys/wait linux/limits linux/types bits/types bits/stdint-intn bits/stdint-uintn"

static const char *flags_of(const struct provided *provided)
{
    if (provided->is_covered)
        return COVERED_FLAGS;
    return provided->is_checked ? CHECKED_FLAGS : STUDENT_FLAGS;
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

struct digest objects_hash(const struct provided *provided, const struct submission *submission)
{
    return DIGEST({.text = provided->hash.hex}, {.text = flags_of(provided)},
                  {.text = submission_hash(submission).hex});
}

static bool lay_out(const struct provided *provided, const struct submission *submission,
                    char **folder, struct error *error)
{
    *folder = workspace_folder(provided->workspace, "objects", error);
    return *folder != NULL && sources_write(&provided->headers, *folder, "", error) &&
           write_habitual_headers(*folder, error) &&
           sources_write(submission, *folder, "student/", error);
}

static const struct field log_fields[] = {FIELD(object, log), FIELD(object, seconds), {0}};

static char *log_path(const struct object *object)
{
    return format_string("%s.log", object->path);
}

static bool compile(const struct provided *provided, const char *folder, struct object *object,
                    struct error *error)
{
    OWNED char *source = format_string("student/%s", object->source->name);
    OWNED char *name = format_string("%s.o", source);
    OWNED char *built = format_string("%s/%s", folder, name);
    const char *const files[] = {source, "-o", name, NULL};
    OWNED char *log = log_path(object);
    OWNED_BUFFER said = {0};
    double start = seconds_used_by_tools();
    bool ok = tool_run(folder, "gcc", flags_of(provided), files, BLAME_SUBMISSION, &said, error);
    object->seconds = seconds_used_by_tools() - start;
    record_free(log_fields, object);
    if (!ok) {
        object->failure = copy_string(error->message);
        return error->blame == BLAME_SUBMISSION;
    }
    object->log = copy_string(buffer_text(&said));
    return cached_save(log_fields, object, log, error) && cached_keep(built, object->path, error);
}

/* Sets `is_cached` for each. If they seem too slow, that may have been the host, so none is used.
 */
static void find_in_cache(const struct provided *provided, struct object *objects, size_t count)
{
    double seconds = 0;
    for (struct object *object = objects; object < objects + count; object++) {
        OWNED char *log = log_path(object);
        object->is_cached = cached_load(log_fields, log, object) && cached_is_sound(object->path);
        seconds += object->is_cached ? object->seconds : 0;
    }
    for (size_t i = 0; seconds > provided->build_seconds && i < count; i++)
        objects[i].is_cached = false;
}

/*
 * A file that passes the limit for one file has failed by itself, and its time is not added. After
 * two of those the build ends, because a slow header would hold up every file.
 */
static bool compile_in_time(const struct provided *provided, const struct submission *submission,
                            struct object *objects, size_t count, struct error *error)
{
    OWNED_FOLDER folder = NULL;
    double seconds = 0;
    unsigned overruns = 0;
    for (struct object *object = objects; object < objects + count; object++) {
        if (!object->is_cached &&
            ((folder == NULL && !lay_out(provided, submission, &folder, error)) ||
             !compile(provided, folder, object, error)))
            return false;
        if (object->failure != NULL && object->seconds > TOOL_SECONDS)
            overruns++;
        else
            seconds += object->seconds;
        bool is_late = overruns > 1 || seconds > TIME_MARGIN * provided->build_seconds;
        if (is_late && folder != NULL && object + 1 < objects + count)
            return tools_are_up_to_speed(folder, error) &&
                   fail(error, BLAME_SUBMISSION,
                        "gcc needed more than %u s of CPU time for the files before student/%s",
                        provided->build_seconds, object[1].source->name);
    }
    return tools_were_in_time("gcc", "the files in student/", seconds, provided->build_seconds,
                              error);
}

bool objects_compile(const struct provided *provided, const struct submission *submission,
                     const char *only, object_list *objects, struct error *error)
{
    struct digest context = sources_context(submission);
    size_t first = objects->count;
    ARRAY_FOR_EACH (file, &submission->files) {
        if (!text_ends_with(file->name, ".c") || (only != NULL && strcmp(file->name, only) != 0))
            continue;
        struct digest inputs = DIGEST({.text = flags_of(provided)}, {.text = context.hex},
                                      {.text = file->name}, {.text = buffer_text(&file->text)});
        ARRAY_PUSH(objects, (struct object){file, .path = format_string(
                                                      "%s/%.32s.o", provided->folder, inputs.hex)});
    }
    size_t count = objects->count - first;
    if (count == 0)
        return true;
    find_in_cache(provided, objects->items + first, count);
    return compile_in_time(provided, submission, objects->items + first, count, error);
}

bool object_copy(const struct object *object, const char *folder, struct strings *names,
                 struct error *error)
{
    if (object->failure != NULL)
        return fail(error, BLAME_SUBMISSION, "%s", object->failure);
    strings_add(names, "student/%s.o", object->source->name);
    OWNED char *path = format_string("%s/%s", folder, names->items[names->count - 1]);
    OWNED char *parent = format_string("%.*s", (int)(strrchr(path, '/') - path), path);
    return (folder_exists(parent) || folder_create(parent, error)) &&
           cached_fetch(object->path, path, error);
}

void objects_free(object_list *objects)
{
    ARRAY_FOR_EACH (object, objects) {
        free(object->path);
        free(object->failure);
        free(object->log);
    }
    free(objects->items);
    *objects = (object_list){0};
}
