#include "sim/native.h"

#include "base/cached.h"
#include "base/files.h"
#include "base/text.h"
#include "build/kernel.h"
#include "build/tools.h"

#include <string.h>
#include <sys/stat.h>

#define COMPILE_FLAGS                                                               \
    " -std=gnu11 -g -fno-pie -fno-optimize-sibling-calls -fdiagnostics-color=never" \
    " -pipe -I. -Wall -Wextra -c"
#define HOST_FLAGS COMPILE_FLAGS " -D_GNU_SOURCE"

/* The same meaning as in the kernel. Sections let the linker drop what needs the kernel. */
#define STUDENT_FLAGS                                                                        \
    COMPILE_FLAGS " -ffreestanding -fsigned-char -fno-strict-aliasing -fno-common -Istudent" \
                  " -ffunction-sections -fdata-sections -include libc/lenient.h"

/*
 * The student's names stay private, so none can clash with the C library's. The hooks of
 * frame_bits.c, wherever they are defined, give way to the simulator's.
 */
#define HIDE_FLAGS                                                                          \
    "--wildcard -G slot_take -G slot_release -G frame_is_resident -G frame_is_evictable"    \
    " -G frame_is_accessed -G frame_is_dirty -G frame_take_accessed -G frame_take_modified" \
    " -G frame_clean -W frame_* student.o"

/* What needs no helper. A name that is missing here costs only time. */
#define HOST_NAMES                                                                                 \
    " frame_count frame_time frame_key frame_is_resident frame_is_evictable frame_is_accessed"     \
    " frame_is_dirty frame_take_accessed frame_take_modified frame_clean policy_random policy_tau" \
    " kprintf panic not_written memset memcpy memmove memcmp strcmp strlen host_frames"            \
    " host_frame_count host_refuse_frame "

/* At a fixed address, for addr2line, and because ASan can collide with a randomised one. */
#define PROGRAM_FLAGS " -no-pie -Wl,--gc-sections,-z,noexecstack,-z,now -o program"

struct build {
    const struct provided *provided;
    const struct submission *submission;
    const struct native_recipe *recipe;
    const char *folder;
    struct submission host;
    struct digest host_hash;
    struct strings host_objects, student_objects;
    struct buffer *warnings;
    struct error *error;
};

static char *cache_path(const struct build *build, const char *name, const struct digest *inputs)
{
    return format_string(
        "%s/native-%.32s", build->provided->folder,
        DIGEST({.text = HOST_FLAGS STUDENT_FLAGS HIDE_FLAGS PROGRAM_FLAGS HOST_NAMES},
               {.text = build->recipe->flags}, {.text = build->host_hash.hex}, {.text = name},
               {.text = inputs->hex})
            .hex);
}

static bool compile(struct build *build, const char *source, const struct digest *inputs,
                    bool is_student)
{
    OWNED char *cached = cache_path(build, source, inputs);
    OWNED char *object = format_string("%s.o", source);
    OWNED char *built = format_string("%s/%s", build->folder, object);
    OWNED char *flags =
        format_string("%s%s", build->recipe->flags, is_student ? STUDENT_FLAGS : HOST_FLAGS);
    const char *const files[] = {source, "-o", object, NULL};
    OWNED_BUFFER printed = {0};
    bool ok = cached_is_sound(cached) ? cached_fetch(cached, built, build->error)
                                      : native_tool_run(build->folder, "gcc", flags, files,
                                                        is_student ? BLAME_SUBMISSION : BLAME_HOST,
                                                        &printed, build->error) &&
                                            cached_keep(built, cached, build->error);
    if (ok) {
        strings_add(is_student ? &build->student_objects : &build->host_objects, "%s", object);
        buffer_add_text(build->warnings, buffer_text(&printed));
    }
    return ok;
}

static bool compile_host_files(struct build *build)
{
    for (const char *const *name = build->recipe->sources; *name != NULL; name++) {
        OWNED char *source = format_string("sim/harness/%s", *name);
        if (!compile(build, source, &build->host_hash, false))
            return false;
    }
    return true;
}

static bool is_marked(const struct build *build, const struct source_file *file)
{
    for (const char *const *mark = build->recipe->marks; *mark != NULL; mark++)
        if (strstr(buffer_text(&file->text), *mark) != NULL)
            return true;
    return false;
}

/* Compiles the marked files, or all the others. It goes on after a failure, and keeps the first. */
static bool compile_student_files(struct build *build, bool marked)
{
    struct digest context = sources_context(build->submission);
    struct error first = {0};
    ARRAY_FOR_EACH (file, &build->submission->files) {
        if (!text_ends_with(file->name, ".c") || is_marked(build, file) != marked)
            continue;
        OWNED char *source = format_string("student/%s", file->name);
        struct digest inputs = DIGEST({.text = context.hex}, {.text = buffer_text(&file->text)});
        if (compile(build, source, &inputs, true))
            continue;
        if (marked || build->error->blame != BLAME_SUBMISSION)
            return false;
        if (first.blame == BLAME_NOBODY)
            first = *build->error;
    }
    *build->error = first;
    return first.blame == BLAME_NOBODY;
}

/* Makes one object of all the student's. */
static bool merge(const struct build *build)
{
    const char *const *objects = (const char *const *)build->student_objects.items;
    return native_tool_run(build->folder, "ld", "-r --unique=.text.* -o student.o", objects,
                           BLAME_SUBMISSION, NULL, build->error) &&
           native_tool_run(build->folder, "objcopy", HIDE_FLAGS, NULL, BLAME_SUBMISSION, NULL,
                           build->error);
}

/* Trying to link would not tell: the C library would supply a helper named `remove`. */
static bool lacks_helpers(const struct build *build)
{
    OWNED_BUFFER names = {0};
    if (!native_tool_run(build->folder, "nm", "-u -P student.o", NULL, BLAME_HOST, &names,
                         build->error))
        return true;
    for (const char *line = buffer_text(&names); *line != '\0';) {
        OWNED char *word = format_string(" %.*s ", (int)strcspn(line, " \n"), line);
        bool is_sanitizer_call =
            text_starts_with(line, "__asan_") || text_starts_with(line, "__ubsan_");
        if (!is_sanitizer_call && strstr(HOST_NAMES, word) == NULL)
            return true;
        line = strchrnul(line, '\n');
        line += *line == '\n';
    }
    return false;
}

static bool link_program(const struct build *build, const char *libraries)
{
    OWNED_BUFFER flags = {0};
    buffer_format(&flags, "%s" PROGRAM_FLAGS, build->recipe->flags);
    ARRAY_FOR_EACH (object, &build->host_objects)
        buffer_format(&flags, " %s", *object);
    buffer_format(&flags, " student.o %s", libraries);
    struct error *error = build->error;
    if (native_tool_run(build->folder, "gcc", flags.data, NULL, BLAME_SUBMISSION, NULL, error))
        return true;
    if (strstr(error->message, "cannot find") != NULL)
        error->blame = BLAME_HOST; /* a library is missing */
    else if (strstr(error->message, "undefined reference") != NULL)
        fail_within(error, "on the host, a policy or the swap bitmap can call only what "
                           "mm/policy.h, kernel/{list,string,debug}.h and student/ define");
    return false;
}

/*
 * The marked files are mostly enough. If not, they call a helper that may lie in any other file.
 * One of those that does not compile matters only if the program cannot do without it.
 */
static bool link_with_helpers(struct build *build, const char *libraries)
{
    if (build->student_objects.count > 0 && !merge(build))
        return false;
    if (build->student_objects.count > 0 && !lacks_helpers(build))
        return link_program(build, libraries);
    if (!compile_student_files(build, false) && build->error->blame != BLAME_SUBMISSION)
        return false;
    struct error compile_error = *build->error;
    if (merge(build) && link_program(build, libraries))
        return true;
    if (compile_error.blame != BLAME_NOBODY)
        *build->error = compile_error;
    return false;
}

static bool find_libraries(struct build *build, struct buffer *libraries)
{
    const char *const package[] = {build->recipe->package, NULL};
    return package[0] == NULL || native_tool_run(build->folder, "pkg-config", "--libs", package,
                                                 BLAME_HOST, libraries, build->error);
}

static bool write_inline_view(const struct build *build)
{
    const struct source_file *policy = submission_find(&build->provided->headers, "mm/policy.h");
    OWNED char *text =
        format_string("%s#include \"sim/harness/view.h\"\n", buffer_text(&policy->text));
    return file_write_in(build->folder, policy->name, text, strlen(text), build->error);
}

static bool build_program(struct build *build)
{
    OWNED_BUFFER libraries = {0};
    buffer_add_text(&libraries, " ");
    return sources_write(&build->provided->headers, build->folder, "", build->error) &&
           write_inline_view(build) &&
           sources_write(&build->host, build->folder, "", build->error) &&
           sources_write(build->submission, build->folder, "student/", build->error) &&
           find_libraries(build, &libraries) && compile_student_files(build, true) &&
           compile_host_files(build) && link_with_helpers(build, text_trim(libraries.data));
}

static bool fetch_or_build(struct build *build)
{
    struct digest inputs = submission_hash(build->submission);
    OWNED char *cached = cache_path(build, build->recipe->sources[0], &inputs);
    OWNED char *program = format_string("%s/" NATIVE_PROGRAM, build->folder);
    if (!cached_is_sound(cached))
        return build_program(build) && cached_keep(program, cached, build->error);
    return cached_fetch(cached, program, build->error) &&
           (chmod(program, 0700) == 0 || fail_errno(build->error, BLAME_HOST, "%s", program));
}

bool native_build(const struct provided *provided, const struct submission *submission,
                  const struct native_recipe *recipe, const char *folder, struct buffer *warnings,
                  struct error *error)
{
    struct build build = {provided, submission,           recipe,
                          folder,   .warnings = warnings, .error = error};
    OWNED char *grader = format_string("%s/grader", provided->workspace->home);
    bool ok = sources_read(grader, "sim/harness", "*.[ch]", &build.host, error) &&
              sources_read(grader, "trace", "paging.h", &build.host, error);
    build.host_hash = submission_hash(&build.host);
    ok = ok && fetch_or_build(&build);
    submission_free(&build.host);
    strings_free(&build.host_objects);
    strings_free(&build.student_objects);
    return ok;
}
