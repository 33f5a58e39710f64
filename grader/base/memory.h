/* Allocation that cannot fail (the program ends with status 3), and growable arrays. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *checked(void *pointer); /* for what another allocator has returned */
void *allocate(size_t size);  /* zeroed */
void *reallocate(void *old, size_t size);
char *copy_string(const char *text);
char *format_string(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *format_list(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* format_string of the calling function's own `format` and `...`. */
#define FORMATTED(format)                            \
    ({                                               \
        va_list rest;                                \
        va_start(rest, format);                      \
        char *formatted = format_list(format, rest); \
        va_end(rest);                                \
        formatted;                                   \
    })

/* An allocated copy of a struct. */
#define DUPLICATE(...) memcpy(allocate(sizeof(__VA_ARGS__)), &(__VA_ARGS__), sizeof(__VA_ARGS__))

/* The value of a variable, which is left zeroed: what it owned has a new owner. */
#define TAKE(variable)                           \
    ({                                           \
        __typeof__(variable) taken = (variable); \
        (variable) = (__typeof__(variable)){0};  \
        taken;                                   \
    })

/* Marks a local pointer that is freed when its scope ends. */
#define OWNED __attribute__((cleanup(free_pointer_at)))
void free_pointer_at(void *address);

/* A zeroed ARRAY is empty. Its owner frees `items`. */
#define ARRAY(type)                                                              \
    struct {                                                                     \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */ \
        size_t count;                                                            \
        size_t capacity;                                                         \
    }

#define ARRAY_PUSH(array, ...)                                                             \
    do {                                                                                   \
        (array)->items = array_reserve((array)->items, (array)->count, &(array)->capacity, \
                                       sizeof(__typeof__(*(array)->items)));               \
        (array)->items[(array)->count] = __VA_ARGS__;                                      \
        (array)->count++;                                                                  \
    } while (0)

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is a declared name */
#define ARRAY_FOR_EACH(item, array)                          \
    for (__typeof__(&*(array)->items) item = (array)->items; \
         item != NULL && item < (array)->items + (array)->count; item++)
/* NOLINTEND(bugprone-macro-parentheses) */

void *array_reserve(void *items, size_t count, size_t *capacity, size_t item_size);

/* A list of strings that it owns. `items` ends with NULL once anything was added. */
struct strings {
    char **items;
    size_t count;
    size_t capacity;
};

#define OWNED_STRINGS __attribute__((cleanup(strings_free))) struct strings
void strings_add(struct strings *list, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void strings_add_all(struct strings *list, const struct strings *more);
bool strings_hold(const struct strings *list, const char *text);
void strings_sort(struct strings *list);
void strings_free(struct strings *list);
