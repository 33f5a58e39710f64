/* The words of one line of a trace. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct cell {
    const char *text;
    size_t length;
};

enum access_kind { KIND_NONE, KIND_LOAD, KIND_STORE };
enum answer { ANSWER_NONE, ANSWER_NO, ANSWER_YES };

/* Moves past the next cell. False at the end of the line, at a comment, and on valgrind's own
 * lines. */
bool cell_take(const char **cursor, struct cell *cell);
bool line_is_banner(const char *line);

/* With a delimiter, a cell may be empty or hold several words. With 0, this is cell_take. */
bool cell_take_from_row(const char **cursor, char delimiter, size_t column, struct cell *cell);

/* In base 16, or with 0x in front. False if it is no such number of 64 bits. */
bool cell_number(struct cell cell, unsigned base, uint64_t *number);
bool cell_is_digits(struct cell cell);
bool cell_is_letter(struct cell cell);
enum access_kind cell_kind(struct cell cell);
enum answer cell_answer(struct cell cell);

/* Whether it is one of the words, which stand between spaces. */
bool cell_is_among(struct cell cell, const char *words);

static inline const char *line_after(const char *line)
{
    while (*line != '\0' && *line++ != '\n')
        continue;
    return line;
}
