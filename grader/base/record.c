#include "base/record.h"

#include "base/files.h"
#include "base/json.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define FILE_LIMIT ((size_t)256 << 20)
#define HUNDREDTHS_MAX 1e12

void record_write(const struct field *fields, const void *record, bool indented,
                  struct buffer *output)
{
    OWNED_JSON value = json_of_record(fields, record);
    json_write(value, indented, output);
}

bool record_save(const struct field *fields, const void *record, const char *path,
                 struct error *error)
{
    OWNED_BUFFER text = {0};
    record_write(fields, record, false, &text);
    return file_save(path, text.data, text.size, error);
}

/* Each of these returns what is wrong, starting with the rest of its path; or NULL. */
static char *read_value(const struct field *field, const json_t *value, char *member);

static char *read_record(const struct field *fields, const json_t *object, char *record)
{
    if (!json_is_object(object))
        return copy_string(" must be an object");
    for (const struct field *field = fields; field->key != NULL; field++) {
        const json_t *value = json_object_get(object, field->key);
        bool *is_there = field->flag > 0 ? (bool *)(record + field->flag - 1) : NULL;
        if (value == NULL && (field->is_optional || (is_there != NULL && !*is_there)))
            continue;
        if (is_there != NULL)
            *is_there = true;
        OWNED char *wrong = value != NULL ? read_value(field, value, record + field->offset)
                                          : copy_string(" is missing");
        if (wrong != NULL)
            return format_string(".%s%s", field->key, wrong);
    }
    return NULL;
}

static char *read_list(const struct field *field, const json_t *array, any_list *list)
{
    struct field item = {.kind = field->inner != NULL ? FIELD_RECORD : FIELD_TEXT,
                         .inner = field->inner};
    size_t count = json_array_size(array);
    *list = (any_list){allocate((count + 1) * field->size), count, count + 1};
    for (size_t i = 0; i < count; i++) {
        OWNED char *wrong =
            read_value(&item, json_array_get(array, i), list->items + i * field->size);
        if (wrong != NULL)
            return format_string("[%zu]%s", i, wrong);
    }
    return json_is_array(array) ? NULL : copy_string(" must be a list");
}

static char *read_counts(const struct field *field, const json_t *object, char *counts)
{
    char *wrong = NULL;
    for (size_t i = 0; wrong == NULL && field->names[i] != NULL; i++) {
        struct field one[] = {{field->names[i], i * sizeof(uint64_t), sizeof(uint64_t),
                               .kind = FIELD_COUNT, .is_optional = i >= field->required},
                              {0}};
        wrong = read_record(one, object, counts);
    }
    return wrong;
}

static char *read_value(const struct field *field, const json_t *value, char *member)
{
    const char *text = json_string_value(value);
    json_int_t integer = json_integer_value(value);
    double real = json_number_value(value);
    const char *due = "a whole number in its range";
    bool ok = json_is_integer(value);
    if (field->kind == FIELD_RECORD)
        return read_record(field->inner, value, member);
    if (field->kind == FIELD_LIST)
        return read_list(field, value, (any_list *)member);
    if (field->kind == FIELD_COUNTS)
        return read_counts(field, value, member);
    if (field->names != NULL) {
        due = "one of its known names";
        ok = text != NULL && (integer = name_index(field->names, text)) >= 0;
    } else if (field->kind == FIELD_TEXT || field->kind == FIELD_CHARS) {
        due = text != NULL ? "shorter" : "a string";
        ok = text != NULL && (field->kind == FIELD_TEXT || strlen(text) < field->size);
    } else if (field->kind == FIELD_BOOL) {
        due = "true or false";
        ok = json_is_boolean(value);
        integer = json_is_true(value);
    } else if (field->kind == FIELD_REAL || field->kind == FIELD_HUNDREDTHS) {
        due = "a number";
        ok = json_is_number(value) && fabs(real) < HUNDREDTHS_MAX;
        integer = ok ? llround(100 * real) : 0;
    } else if (field->kind == FIELD_VERSION) {
        ok &= integer > 0 && (size_t)integer <= field->size;
    } else if (field->kind == FIELD_COUNT) {
        ok &= integer >= 0 && (field->size == sizeof integer || integer <= UINT32_MAX);
    }
    if (!ok)
        return format_string(" must be %s", due);
    if (field->kind == FIELD_TEXT)
        *(char **)member = copy_string(text);
    else if (field->kind == FIELD_CHARS)
        memcpy(member, text, strlen(text) + 1);
    else if (field->kind == FIELD_REAL)
        *(double *)member = real;
    else if (field->kind != FIELD_VERSION)
        memcpy(member, &integer, field->size); /* the host is little-endian, as the guest is */
    return NULL;
}

bool record_parse(const struct field *fields, const struct buffer *text, const char *name,
                  void *record, struct error *error)
{
    json_error_t mistake;
    OWNED_JSON value = json_loadb(buffer_text(text), text->size, 0, &mistake);
    if (value == NULL)
        return fail(error, BLAME_INPUT, "%s:%d: %s", name, mistake.line, mistake.text);
    if (fields->kind == FIELD_VERSION &&
        json_integer_value(json_object_get(value, fields->key)) > (json_int_t)fields->size)
        return fail(error, BLAME_INPUT, "%s was written by a newer pagelab", name);
    OWNED char *wrong = read_record(fields, value, record);
    return wrong == NULL || fail(error, BLAME_INPUT, "%s is damaged: %s%s", name,
                                 wrong[0] == '.' ? "" : "it ", wrong + 1);
}

bool record_load(const struct field *fields, const char *path, void *record, struct error *error)
{
    OWNED_BUFFER text = {0};
    return text_read(path, FILE_LIMIT, &text, error) &&
           record_parse(fields, &text, path, record, error);
}

void record_copy(const struct field *fields, const void *record, void *copy)
{
    OWNED_JSON value = json_of_record(fields, record);
    free(read_record(fields, value, copy));
}

void record_free(const struct field *fields, void *record)
{
    for (const struct field *field = fields; field->key != NULL; field++) {
        void *member = (char *)record + field->offset;
        any_list *list = member;
        if (field->kind == FIELD_TEXT) {
            free(*(char **)member);
            *(char **)member = NULL;
        } else if (field->kind == FIELD_RECORD) {
            record_free(field->inner, member);
        } else if (field->kind == FIELD_LIST && field->inner == NULL) {
            strings_free(member);
        } else if (field->kind == FIELD_LIST) {
            for (size_t i = 0; i < list->count; i++)
                record_free(field->inner, list->items + i * field->size);
            free(list->items);
            *list = (any_list){0};
        }
    }
}
