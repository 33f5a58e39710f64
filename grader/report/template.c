#include "report/template.h"

#include "base/text.h"
#include "result/results.h"

#include <string.h>

#define TEMPLATE_LIMIT ((size_t)1 << 20)
#define DEPTH_MAX 32

struct scope {
    const json_t *value;
    const struct scope *outer;
};

struct filler {
    const char *home;
    unsigned depth;
    struct buffer *output;
    struct error *error;
};

struct tag {
    char kind; /* '#', '^', '/', '>', or 0 for a value */
    char key[64];
};

static bool fill_file(struct filler *filler, const char *name, const struct scope *scope);
static bool fill(struct filler *filler, const char **cursor, const struct scope *scope,
                 const char *section);

static void add_escaped(struct buffer *output, const char *bytes, size_t size)
{
    OWNED char *clean = text_clean(bytes, size);
    for (const char *next = clean; *next != '\0'; next++) {
        if (strchr("&<>\"'", *next) != NULL)
            buffer_format(output, "&#%d;", *next);
        else
            buffer_add(output, next, 1);
    }
}

static void add_value(struct buffer *output, const json_t *value)
{
    if (json_is_string(value))
        add_escaped(output, json_string_value(value), json_string_length(value));
    else if (json_is_integer(value))
        buffer_format(output, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        buffer_format(output, POINTS, json_real_value(value));
}

static const json_t *look_up(const struct scope *scope, const char *key)
{
    if (scope != NULL && strcmp(key, ".") == 0)
        return scope->value;
    for (; scope != NULL; scope = scope->outer)
        if (json_object_get(scope->value, key) != NULL)
            return json_object_get(scope->value, key);
    return NULL;
}

static bool is_empty(const json_t *value)
{
    return !json_is_true(value) && !json_is_object(value) && json_number_value(value) == 0 &&
           json_string_length(value) + json_array_size(value) == 0;
}

static bool read_tag(const char **cursor, struct tag *tag, struct error *error)
{
    const char *start = *cursor + 2;
    if (*start != '\0' && strchr("#^/>", *start) != NULL)
        tag->kind = *start++;
    const char *end = strstr(start, "}}");
    if (end == NULL || (size_t)(end - start) >= sizeof tag->key)
        return fail(error, BLAME_HOST, "a tag is not closed");
    *(char *)mempcpy(tag->key, start, (size_t)(end - start)) = '\0';
    *cursor = end + 2;
    return true;
}

/* The first pass has no scope and only finds the section's end. */
static bool fill_section(struct filler *filler, const char **cursor, const struct scope *scope,
                         const struct tag *tag)
{
    const char *body = *cursor;
    const json_t *value = look_up(scope, tag->key);
    if (!fill(filler, cursor, NULL, tag->key))
        return false;
    if (scope == NULL || is_empty(value) != (tag->kind == '^'))
        return true;
    if (tag->kind == '^')
        return fill(filler, &body, scope, tag->key);
    size_t count = json_is_array(value) ? json_array_size(value) : 1;
    for (size_t i = 0; i < count; i++) {
        struct scope inner = {json_is_array(value) ? json_array_get(value, i) : value, scope};
        const char *again = body;
        if (!fill(filler, &again, &inner, tag->key))
            return false;
    }
    return true;
}

/* Goes to the end of `section`, or of the text if that is "". Without a scope it writes nothing. */
static bool fill(struct filler *filler, const char **cursor, const struct scope *scope,
                 const char *section)
{
    for (;;) {
        const char *next = strstr(*cursor, "{{");
        size_t length = next != NULL ? (size_t)(next - *cursor) : strlen(*cursor);
        struct tag tag = {0};
        if (scope != NULL)
            buffer_add(filler->output, *cursor, length);
        *cursor += length;
        if (next == NULL)
            return section[0] == '\0' ||
                   fail(filler->error, BLAME_HOST, "{{/%s}} is missing", section);
        if (!read_tag(cursor, &tag, filler->error))
            return false;
        if (tag.kind == '/')
            return strcmp(tag.key, section) == 0 ||
                   fail(filler->error, BLAME_HOST, "{{/%s}} is out of place", tag.key);
        if ((tag.kind == '#' || tag.kind == '^') && !fill_section(filler, cursor, scope, &tag))
            return false;
        if (tag.kind == '>' && scope != NULL && !fill_file(filler, tag.key, scope))
            return false;
        if (tag.kind == '\0')
            add_value(filler->output, look_up(scope, tag.key));
    }
}

static bool fill_file(struct filler *filler, const char *name, const struct scope *scope)
{
    if (filler->depth == DEPTH_MAX)
        return fail(filler->error, BLAME_HOST, "%s includes itself", name);
    OWNED char *path = format_string("%s/grader/report/templates/%s", filler->home, name);
    OWNED_BUFFER text = {0};
    if (!text_read(path, TEMPLATE_LIMIT, &text, filler->error)) {
        filler->error->blame = BLAME_HOST;
        return false;
    }
    const char *cursor = buffer_text(&text);
    filler->depth++;
    bool ok = fill(filler, &cursor, scope, "");
    filler->depth--;
    return ok || fail_within(filler->error, "%s", name);
}

bool template_write(const char *home, const char *name, const json_t *view, struct buffer *output,
                    struct error *error)
{
    struct filler filler = {.home = home, .output = output, .error = error};
    return fill_file(&filler, name, &(struct scope){view, NULL});
}
