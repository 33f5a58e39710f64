/* Reads an INI file through inih, however it was saved, and blames mistakes on file and line. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/memory.h"

#include <stdint.h>

#define INI_FILE_LIMIT ((size_t)1 << 20)

struct ini_entry {
    const char *section, *key; /* in lower case */
    const char *value;
    uint32_t line;
};

/* Sets `error` to the bare reason if it refuses the entry. */
typedef bool ini_visitor(void *context, const struct ini_entry *entry, struct error *error);

bool ini_file_read(const char *path, ini_visitor *visit, void *context, struct error *error);

/* The same for text that the grader has written itself. The path is only for errors. */
bool ini_text_read(const char *path, const char *text, ini_visitor *visit, void *context,
                   struct error *error);

/* FOLDER/NAME, or else what is there under that name in another case or with .txt appended. */
char *ini_find(const char *folder, const char *name);

/* The words of a value that is a list, with spaces or commas between them. */
struct strings ini_words(const char *value);

bool ini_number(const char *text, const char *what, uint64_t least, uint64_t most, uint64_t *number,
                struct error *error);
bool ini_either(const char *text, const char *what, const char *first, const char *second,
                bool *is_second, struct error *error);
bool ini_yes_or_no(const char *text, const char *what, bool *answer, struct error *error);

/* One of a NULL-ended list of names; the error lists them. */
bool ini_choice(const char *text, const char *what, const char *const *names, uint32_t *index,
                struct error *error);
