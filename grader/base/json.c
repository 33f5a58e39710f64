#include "base/json.h"

#include "base/text.h"

#include <string.h>

/* Jansson would leave out what it has no memory for, and a result would change unnoticed. */
__attribute__((constructor)) static void check_json_allocations(void)
{
    json_set_alloc_funcs(allocate, free);
}

static json_t *clean_string(const char *text)
{
    OWNED char *clean = text != NULL ? text_clean(text, strlen(text)) : copy_string("");
    return json_string(clean);
}

json_t *json_of_strings(const struct strings *list)
{
    json_t *array = json_array();
    ARRAY_FOR_EACH (text, list)
        json_array_append_new(array, clean_string(*text));
    return array;
}

json_t *json_of_hundredths(int64_t hundredths)
{
    return hundredths % 100 == 0 ? json_integer(hundredths / 100)
                                 : json_real((double)hundredths / 100);
}

static json_t *value_of(const struct field *field, const void *member)
{
    const any_list *list = member;
    uint64_t number = 0;
    json_t *value;
    switch (field->kind) {
    case FIELD_TEXT:
        return clean_string(*(char *const *)member);
    case FIELD_CHARS:
        return clean_string(member);
    case FIELD_INTEGER:
        return json_integer(*(const int32_t *)member);
    case FIELD_HUNDREDTHS:
        return json_of_hundredths(*(const int64_t *)member);
    case FIELD_REAL:
        return json_real(*(const double *)member);
    case FIELD_RECORD:
        return json_of_record(field->inner, member);
    case FIELD_VERSION:
        return json_integer((json_int_t)field->size);
    case FIELD_COUNTS:
        value = json_object();
        for (size_t i = 0; field->names[i] != NULL; i++)
            if (i < field->required || ((const uint64_t *)member)[i] != 0)
                json_set_count(value, field->names[i], ((const uint64_t *)member)[i]);
        return value;
    case FIELD_LIST:
        value = field->inner != NULL ? json_array() : json_of_strings(member);
        for (size_t i = 0; field->inner != NULL && i < list->count; i++)
            json_array_append_new(value,
                                  json_of_record(field->inner, list->items + i * field->size));
        return value;
    default:
        memcpy(&number, member, field->size);
        return field->names != NULL        ? json_string(field->names[number])
               : field->kind == FIELD_BOOL ? json_boolean(number)
                                           : json_integer((json_int_t)number);
    }
}

json_t *json_of_record(const struct field *fields, const void *record)
{
    json_t *object = json_object();
    for (const struct field *field = fields; field->key != NULL; field++) {
        if (field->flag > 0 && !((const bool *)record)[field->flag - 1])
            continue;
        OWNED_JSON value = value_of(field, (const char *)record + field->offset);
        if (!field->is_optional || json_number_value(value) != 0 || json_is_true(value) ||
            json_string_length(value) + json_array_size(value) > 0)
            json_object_set(object, field->key, value);
    }
    return object;
}

void json_set_text(json_t *object, const char *key, const char *format, ...)
{
    OWNED char *text = FORMATTED(format);
    json_object_set_new(object, key, clean_string(text));
}

void json_set_count(json_t *object, const char *key, uint64_t count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

static int add_piece(const char *bytes, size_t size, void *output)
{
    buffer_add(output, bytes, size);
    return 0;
}

void json_write(const json_t *value, bool indented, struct buffer *output)
{
    /* Twelve digits show 1.67 points as 1.67. */
    size_t flags = JSON_REAL_PRECISION(12) | (indented ? JSON_INDENT(2) : JSON_COMPACT);
    json_dump_callback(value, add_piece, output, flags);
    buffer_add_text(output, "\n");
}
