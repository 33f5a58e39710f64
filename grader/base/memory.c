#include "base/memory.h"

#include "base/error.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *pointer)
{
    if (pointer == NULL) {
        fputs("pagelab: out of memory\n", stderr);
        exit(BLAME_HOST);
    }
    return pointer;
}

void *allocate(size_t size)
{
    return checked(calloc(1, size > 0 ? size : 1));
}

void *reallocate(void *old, size_t size)
{
    return checked(realloc(old, size > 0 ? size : 1));
}

/* Jansson would leave out what it has no memory for, and a result would change unnoticed. */
__attribute__((constructor)) static void check_json_allocations(void)
{
    json_set_alloc_funcs(allocate, free);
}

char *copy_string(const char *text)
{
    return checked(strdup(text));
}

static char *format_list(const char *format, va_list arguments)
{
    char *text = NULL;
    return checked(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *format_string(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

void free_pointer_at(void *address)
{
    free(*(void **)address);
}

void *array_reserve(void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    *capacity = count < 8 ? 16 : 2 * count;
    return reallocate(items, *capacity * item_size);
}

void strings_add(struct strings *list, const char *format, ...)
{
    list->items = array_reserve(list->items, list->count + 1, &list->capacity, sizeof(char *));
    va_list arguments;
    va_start(arguments, format);
    list->items[list->count++] = format_list(format, arguments);
    va_end(arguments);
    list->items[list->count] = NULL;
}

static int compare_strings(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

void strings_sort(struct strings *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof(char *), compare_strings);
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct strings){0};
}
