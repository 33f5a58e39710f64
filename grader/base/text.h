/* Text as people save it, and text that is safe to show. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>

/*
 * Rewrites the buffer as UTF-8 with LF line ends and no BOM. It accepts UTF-8, UTF-16 and UTF-32
 * with a BOM, UTF-16 without one, and Latin-1; CRLF and lone CR. Fails on binary data.
 */
bool text_decode(struct buffer *text, struct error *error);

/*
 * For C source, before text_decode. In Shift-JIS, GBK and Big5 the second byte of a character can
 * be that of a backslash, which at the end of a // comment would swallow the next line. Replaces
 * each such byte, and returns whether there was one.
 */
bool text_mend_comments(struct buffer *text);

bool text_is_utf8(const char *bytes, size_t size);

/* file_read, then text_decode. */
bool text_read(const char *path, size_t limit, struct buffer *text, struct error *error);

/*
 * A copy of untrusted bytes that is valid UTF-8 and holds no control character but LF and tab,
 * so it cannot steer a terminal or break JSON and XML. CRLF becomes LF; invalid bytes, other
 * controls, bidi overrides and U+FFFE and U+FFFF become U+FFFD. The caller frees it.
 */
char *text_clean(const char *bytes, size_t size);

/* Replaces an owned text, or NULL, with a new one that has passed through text_clean. */
void text_set(char **text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The index of `name` in a NULL-ended list, in any letter case, or -1. */
int name_index(const char *const *names, const char *name);

/* For quoting in a message: text_clean on one line, cut to `limit` bytes and then "...". */
char *text_excerpt(const char *bytes, size_t size, size_t limit);

/* A whole decimal or 0x number, with nothing before or after it. */
bool text_to_number(const char *text, uint64_t *number);

static inline const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

/* Appends `word` so that a POSIX shell reads it back as one word. */
void text_add_shell_word(struct buffer *command, const char *word);
