#include "suite/ini_file.h"

#include "base/files.h"
#include "base/text.h"
#include "suite/typing.h"

#include <ctype.h>
#include <ini.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define VALUE_LIMIT 4000
#define NOT_AN_ENTRY "expected [section], key = value, or actor: step"

/* The quotes that may stand around a value, each with its closing one. */
static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"},
                                        {"„", "“"},   {"”", "”"}, {"«", "»"}};

struct reading {
    const char *path;
    const char *saved; /* the file's own bytes, as long as their encoding is in question */
    char *rest;
    uint32_t line;
    char *value; /* of this line. inih gets only the key, since it holds just 200 bytes */
    ini_visitor *visit;
    void *context;
    uint32_t failed_line;
    struct error *error;
};

/* In prose, "#3" is a number. */
static char *without_comment(char *text, bool is_prose)
{
    for (char *next = text; *next != '\0'; next++) {
        bool is_mark = *next == ';' || (*next == '#' && !(is_prose && isdigit((uint8_t)next[1]))) ||
                       (!is_prose && text_starts_with(next, "//"));
        if (is_mark && (next == text ? !is_prose : isspace((unsigned char)next[-1]))) {
            *next = '\0';
            break;
        }
    }
    return text_trim(text);
}

/* What stands in the quotes, if they enclose all of the value; or NULL. */
static char *quoted_part(const char *value)
{
    value += strspn(value, " \t");
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        if (!text_starts_with(value, quotes[i][0]))
            continue;
        const char *start = value + strlen(quotes[i][0]);
        const char *end = strstr(start, quotes[i][1]);
        OWNED char *after = copy_string(end != NULL ? end + strlen(quotes[i][1]) : "");
        if (end != NULL && without_comment(after, false)[0] == '\0')
            return format_string("%.*s", (int)(end - start), start);
    }
    return NULL;
}

/* Prose stays as it was typed. Any other value may end like a sentence or a line of C. */
static char *bare_value(const char *typed, bool is_prose)
{
    OWNED char *text = is_prose ? copy_string(typed) : typing_to_ascii(typed);
    OWNED char *quoted = quoted_part(text);
    char *value = copy_string(quoted != NULL ? text_trim(quoted) : without_comment(text, is_prose));
    if (!is_prose && (text_ends_with(value, ".") || text_ends_with(value, ";")))
        value[strlen(value) - 1] = '\0';
    return value;
}

/* Cuts the value off the line, and returns it. */
static char *split_off_value(char *line)
{
    static const char *const prose[] = {"title", "about", "program", NULL};
    static const char *const signs[] = {"=", ":", "＝", "："};
    for (char *next = line; *next != '\0'; next++) {
        for (size_t i = 0; i < COUNT_OF(signs); i++) {
            if (!text_starts_with(next, signs[i]))
                continue;
            OWNED char *typed_key = format_string("%.*s", (int)(next - line), line);
            OWNED char *key = typing_to_ascii(text_trim(typed_key));
            char *end = next + strlen(signs[i]);
            size_t length = strlen(key);
            if (key[0] == '[' || strlen(without_comment(key, false)) < length)
                return copy_string("");
            char *value = bare_value(end, name_index(prose, key) >= 0);
            *end = '\0';
            return value;
        }
    }
    return copy_string("");
}

/* A garbled title changes no grade, so it must not stop one. */
static void warn_of_code_page(struct reading *reading)
{
    OWNED char *path = text_clean(reading->path, strlen(reading->path));
    fprintf(stderr,
            "pagelab: warning: %s:%u: this text is in an unknown code page and will be garbled; "
            "save the file as UTF-8\n",
            path, reading->line);
    reading->saved = NULL;
}

/* Indentation is dropped, since inih would take an indented line for more of the last value. */
static char *next_line(char *line, int size, void *stream)
{
    struct reading *reading = stream;
    if (reading->rest == NULL || reading->failed_line > 0)
        return NULL;
    const char *decoded = strsep(&reading->rest, "\n");
    reading->line++;
    OWNED char *tidy = typing_tidy(decoded);
    free(reading->value);
    reading->value = split_off_value(tidy);
    OWNED char *ascii = typing_to_ascii(tidy);
    const char *key = without_comment(ascii, false);
    if (reading->saved != NULL && !typing_looks_western(reading->value) &&
        strstr(reading->saved, decoded) == NULL)
        warn_of_code_page(reading);
    if (strlen(reading->value) > VALUE_LIMIT)
        fail(reading->error, BLAME_INPUT, "the value is longer than %d bytes", VALUE_LIMIT);
    else if (snprintf(line, (size_t)size, "%s\n", key) >= size)
        fail(reading->error, BLAME_INPUT, NOT_AN_ENTRY);
    else
        return line;
    reading->failed_line = reading->line;
    return NULL;
}

/* In lower case, and with `joint` for each run of the characters in `gaps`. */
static char *plain_name(const char *text, const char *gaps, const char *joint)
{
    struct buffer name = {0};
    for (text += strspn(text, gaps); *text != '\0';) {
        buffer_format(&name, "%c", tolower((unsigned char)*text++));
        size_t gap = strspn(text, gaps);
        text += gap;
        buffer_add_text(&name, gap > 0 && *text != '\0' ? joint : "");
    }
    return buffer_take(&name);
}

static int on_entry(void *context, const char *typed_section, const char *typed_key,
                    const char *no_value)
{
    struct reading *reading = context;
    (void)no_value;
    OWNED char *section = plain_name(typed_section, " \t:", " ");
    /* In [steps] a key is a name that the test chose. */
    OWNED char *key = plain_name(typed_key, strcmp(section, "steps") == 0 ? "" : " \t_", "-");
    struct ini_entry entry = {section, key, reading->value, reading->line};
    if (!reading->visit(reading->context, &entry, reading->error))
        reading->failed_line = reading->line;
    return reading->failed_line == 0;
}

static bool parse(struct reading reading)
{
    int bad_line = ini_parse_stream(next_line, &reading, on_entry, &reading);
    free(reading.value);
    if (bad_line > 0 && (uint32_t)bad_line != reading.failed_line)
        return fail_at(reading.error, reading.path, (uint32_t)bad_line, NOT_AN_ENTRY);
    return reading.failed_line == 0 ||
           fail_within(reading.error, "%s:%u", reading.path, reading.failed_line);
}

bool ini_text_read(const char *path, const char *text, ini_visitor *visit, void *context,
                   struct error *error)
{
    OWNED char *copy = copy_string(text);
    return parse((struct reading){
        .path = path, .rest = copy, .visit = visit, .context = context, .error = error});
}

bool ini_file_read(const char *path, ini_visitor *visit, void *context, struct error *error)
{
    OWNED_BUFFER saved = {0};
    OWNED_BUFFER text = {0};
    if (!file_read(path, INI_FILE_LIMIT, &saved, error))
        return false;
    buffer_add(&text, buffer_text(&saved), saved.size);
    if (!text_decode(&text, error))
        return fail_within(error, "%s", path);
    if (text.size == strspn(buffer_text(&text), " \t\n"))
        return fail_at(error, path, 1, "the file is empty");
    return parse((struct reading){.path = path,
                                  .saved = strlen(saved.data) == saved.size ? saved.data : NULL,
                                  .rest = text.data,
                                  .visit = visit,
                                  .context = context,
                                  .error = error});
}

char *ini_find(const char *folder, const char *name)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    OWNED char *as_text = format_string("%s.txt", name);
    OWNED_STRINGS names = {0};
    struct error ignored;
    if (!file_exists(path) && !folder_exists(path))
        folder_list(folder, "*", &names, &ignored);
    ARRAY_FOR_EACH (found, &names)
        if (strcasecmp(*found, name) == 0 || strcasecmp(*found, as_text) == 0)
            return format_string("%s/%s", folder, *found);
    return copy_string(path);
}

struct strings ini_words(const char *value)
{
    struct strings words = {0};
    OWNED char *text = copy_string(value);
    char *rest = NULL;
    for (char *word = strtok_r(text, " \t,", &rest); word; word = strtok_r(NULL, " \t,", &rest))
        strings_add(&words, "%s", word);
    return words;
}

bool ini_number(const char *text, const char *what, uint64_t least, uint64_t most, uint64_t *number,
                struct error *error)
{
    if (text != NULL && text_to_number(text, number) && *number >= least && *number <= most)
        return true;
    return fail(error, BLAME_INPUT,
                "%s must be a number from %" PRIu64 " to %" PRIu64 ", not \"%s\"", what, least,
                most, text != NULL ? text : "");
}

bool ini_choice(const char *text, const char *what, const char *const *names, uint32_t *index,
                struct error *error)
{
    int found = text != NULL && text[0] != '\0' ? name_index(names, text) : -1;
    if (found >= 0) {
        *index = (uint32_t)found;
        return true;
    }
    OWNED_BUFFER list = {0};
    for (size_t i = 0; names[i] != NULL; i++)
        buffer_format(&list, "%s%s", list.size > 0 ? ", " : "", names[i]);
    return fail(error, BLAME_INPUT, "%s must be one of %s, not \"%s\"", what, list.data,
                text != NULL ? text : "");
}

bool ini_either(const char *text, const char *what, const char *first, const char *second,
                bool *is_second, struct error *error)
{
    uint32_t index = 0;
    bool ok = ini_choice(text, what, (const char *const[]){first, second, NULL}, &index, error);
    *is_second = index == 1;
    return ok;
}

bool ini_yes_or_no(const char *text, const char *what, bool *answer, struct error *error)
{
    static const char *const others[] = {"false", "true", "off", "on", "0", "1", NULL};
    int other = name_index(others, text);
    if (other >= 0)
        text = other % 2 == 0 ? "no" : "yes";
    return ini_either(text, what, "no", "yes", answer, error);
}
