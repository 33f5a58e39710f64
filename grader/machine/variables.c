#include "machine/variables.h"

#include "base/text.h"
#include "build/tools.h"
#include "machine/gdb.h"
#include "sandbox/sandbox.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define LAYOUT_LIMIT 65536
#define NAME_LIMIT 80
#define IDENTIFIER "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* Such as "states b ffffffff80123000 18000\t./student/pager.c:6". A local static is "hand.0". */
static void add_variable(struct variables *variables, char *line)
{
    const char *name = strsep(&line, " ");
    const char *kind = strsep(&line, " ");
    if (line == NULL || strchr("bBdD", kind[0]) == NULL)
        return;
    struct variable variable = {.address = strtoull(line, &line, 16)};
    variable.size = strtoull(line, &line, 16);
    const char *file = strrchr(line, '/') != NULL ? strrchr(line, '/') + 1 : "";
    variable.name = format_string("%.*s", (int)strspn(name, IDENTIFIER), name);
    variable.file = format_string("%.*s", (int)strspn(file, IDENTIFIER ".-"), file);
    if (strchr(name, '.') != NULL)
        variable.layout = copy_string("");
    ARRAY_PUSH(&variables->all, variable);
}

static void read_all(struct variables *variables)
{
    static const char *const symbols[] = {"kernel.elf", NULL};
    OWNED_BUFFER printed = {0};
    struct error ignored;
    variables->are_read = true;
    if (files_copy(variables->kernel->folder, variables->folder, symbols, &ignored) &&
        tool_run(variables->folder, "nm", "--portability --line-numbers --defined-only", symbols,
                 BLAME_HOST, &printed, &ignored))
        for (char *rest = printed.data; rest != NULL;)
            add_variable(variables, strsep(&rest, "\n"));
}

static char *read_layout(const struct variables *variables, const struct variable *variable)
{
    OWNED char *command =
        variable->file[0] != '\0'
            ? format_string("-ex=ptype /ro '%s'::%s", variable->file, variable->name)
            : format_string("-ex=ptype /ro %s", variable->name);
    const char *const argv[] = {GDB_PROGRAM,
                                "-nx",
                                "-batch",
                                "--data-directory=.",
                                "-iex=set auto-load off",
                                "-iex=maintenance set worker-threads 0",
                                "-ex=file /proc/self/cwd/kernel.elf",
                                command,
                                NULL};
    const char *const environment[] = {"PATH=.", NULL};
    struct sandbox_job job = {.argv = argv,
                              .environment = environment,
                              .folder = variables->folder,
                              .input = -1,
                              .memory_limit = (size_t)512 << 20,
                              .cpu_seconds = 10};
    struct sandbox_outcome outcome;
    OWNED_BUFFER printed = {0};
    struct error ignored;
    sandbox_run(&job, LAYOUT_LIMIT, &printed, &outcome, &ignored);
    const char *type = strstr(buffer_text(&printed), "type = ");
    return copy_string(or_empty(type));
}

/* In a line such as "    bool busy;", "  } users;" or "  int turns[4];". */
static char *declared_name(const char *line)
{
    const char *end = line + strcspn(line, "[:;\n");
    while (end > line && end[-1] == ' ')
        end--;
    const char *start = end;
    while (start > line && strchr(IDENTIFIER, start[-1]) != NULL)
        start--;
    return format_string("%.*s", (int)(end - start), start);
}

/* The outermost member at the offset. Each line of a member opens with a comment of its offset. */
static char *find_member(const char *layout, uint64_t offset)
{
    OWNED char *copy = copy_string(layout);
    char *member = NULL;
    size_t depth = 0;
    bool is_chosen = false;
    for (char *rest = copy; rest != NULL;) {
        char *line = strsep(&rest, "\n");
        char *end = line;
        uint64_t start = text_starts_with(line, "/*") ? strtoull(line + 2, &end, 10) : 0;
        const char *code = strstr(line, "*/") != NULL ? strstr(line, "*/") : line;
        if (depth == 1 && end > line + 2)
            is_chosen = start <= offset;
        depth += strchr(code, '{') != NULL;
        depth -= strchr(code, '}') != NULL && depth > 0;
        if (depth == 1 && is_chosen && strchr(code, ';') != NULL) {
            free(member);
            member = declared_name(code);
        }
    }
    return member;
}

static void add_details(struct buffer *name, const struct variable *variable, uint64_t offset)
{
    const char *layout = variable->layout;
    const char *ending = strrchr(layout, '}') != NULL ? strrchr(layout, '}') : layout;
    const char *bracket = strchr(ending, '[');
    uint64_t count = bracket != NULL ? strtoull(bracket + 1, NULL, 10) : 1;
    uint64_t size = count > 0 && count <= variable->size ? variable->size / count : 1;
    if (bracket != NULL)
        buffer_format(name, "[%" PRIu64 "]", offset / size);
    /* Neither what a pointer leads to, nor the inside of a lock, is the variable. */
    if (ending == layout || strchr(ending, '*') != NULL || strrchr(ending, '[') != bracket ||
        text_starts_with(layout, "type = struct mutex {") ||
        text_starts_with(layout, "type = struct spinlock {") ||
        text_starts_with(layout, "type = struct condition {"))
        return;
    OWNED char *member = find_member(layout, offset % size);
    if (member != NULL && member[0] != '\0')
        buffer_format(name, ".%s", member);
}

char *variables_name(struct variables *variables, uint64_t address)
{
    if (!variables->are_read)
        read_all(variables);
    ARRAY_FOR_EACH (variable, &variables->all) {
        if (address - variable->address >= variable->size)
            continue;
        OWNED_BUFFER name = {0};
        if (variable->layout == NULL)
            variable->layout = read_layout(variables, variable);
        buffer_add_text(&name, variable->name);
        add_details(&name, variable, address - variable->address);
        return text_excerpt(buffer_text(&name), name.size, NAME_LIMIT);
    }
    return format_string("at %#" PRIx64, address);
}

void variables_free(struct variables *variables)
{
    ARRAY_FOR_EACH (variable, &variables->all) {
        free(variable->name);
        free(variable->file);
        free(variable->layout);
    }
    free(variables->all.items);
}
