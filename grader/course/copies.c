#include "course/copies.h"

#include "base/text.h"

#include <ctype.h>

static bool is_of_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

static size_t layout_at(const char *text)
{
    if (text_starts_with(text, "/*"))
        return strstr(text + 2, "*/") != NULL ? (size_t)(strstr(text + 2, "*/") + 2 - text)
                                              : strlen(text);
    if (text_starts_with(text, "//"))
        return strcspn(text, "\n");
    return text_starts_with(text, "\\\n") ? 2 : isspace((unsigned char)*text) != 0;
}

static size_t token_at(const char *text)
{
    size_t length = 1;
    if (*text == '"' || *text == '\'') {
        while (text[length] != '\0' && text[length] != '\n' && text[length] != *text)
            length += text[length] == '\\' && text[length + 1] != '\0' ? 2 : 1;
        return length + (text[length] == *text);
    }
    while (is_of_word(*text) && is_of_word(text[length]))
        length++;
    return length;
}

/* 0 for a file with no code. */
static uint64_t hash_code(const struct source_file *file)
{
    struct hasher hasher = hasher_start();
    bool has_code = false;
    for (const char *next = buffer_text(&file->text); *next != '\0';) {
        size_t layout = layout_at(next);
        size_t token = layout > 0 ? 0 : token_at(next);
        if (token > 0)
            hasher_add(&hasher, next, token);
        has_code |= token > 0;
        next += layout + token;
    }
    return has_code ? digest_number(hasher_finish(&hasher)) : 0;
}

struct digest copies_hash(const struct submission *submission, const struct submission *stubs)
{
    uint64_t sum = 0;
    ARRAY_FOR_EACH (file, &submission->files) {
        const struct source_file *stub = submission_find(stubs, file->name);
        uint64_t code = hash_code(file);
        sum += stub != NULL && hash_code(stub) == code ? 0 : code;
    }
    return sum != 0 ? DIGEST({.number = sum}) : (struct digest){0};
}

struct strings copies_find(const struct manifest *manifest)
{
    struct strings groups = {0};
    OWNED_COUNTS owners = {0};
    OWNED_COUNTS hashes = {0};
    ARRAY_FOR_EACH (row, &manifest->students) {
        bool has_team = or_empty(row->team)[0] != '\0';
        OWNED char *owner =
            format_string("%s %d %s", row->code.hex, has_team, has_team ? row->team : row->key);
        counts_add(&hashes, row->code.hex,
                   row->code.hex[0] != '\0' && counts_of(&owners, owner) == 0);
        counts_add(&owners, owner, 1);
    }
    ARRAY_FOR_EACH (hash, &hashes.all) {
        OWNED_BUFFER names = {0};
        if ((*hash)->number < 2)
            continue;
        ARRAY_FOR_EACH (row, &manifest->students)
            if (strcmp(row->code.hex, (*hash)->name) == 0)
                buffer_format(&names, "%s%s", names.size > 0 ? ", " : "", row->key);
        strings_add(&groups, "%s", buffer_text(&names));
    }
    return groups;
}
