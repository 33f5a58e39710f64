#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *checked(void *pointer)
{
    if (pointer == NULL) {
        fputs("pagelab: out of memory\n", stderr);
        exit(3); /* the host's fault */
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

char *copy_string(const char *text)
{
    return checked(strdup(text));
}

char *format_list(const char *format, va_list arguments)
{
    char *text = NULL;
    return checked(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *format_string(const char *format, ...)
{
    return FORMATTED(format);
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
    list->items[list->count++] = FORMATTED(format);
    list->items[list->count] = NULL;
}

void strings_add_all(struct strings *list, const struct strings *more)
{
    ARRAY_FOR_EACH (text, more)
        strings_add(list, "%s", *text);
}

static int compare_strings(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

bool strings_hold(const struct strings *list, const char *text)
{
    ARRAY_FOR_EACH (item, list)
        if (strcmp(*item, text) == 0)
            return true;
    return false;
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
