#include "intake/outline.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAMES_MAX = 512 /* in one list, so that comparing all files with all stays cheap */
};

struct token {
    const char *start;
    int length; /* 0 at the end of the text */
};

struct scanner {
    const char *next;
    struct token token;
    bool begins_line;
    unsigned conditions; /* the #ifs that are open */
    struct buffer tokens;
    struct outline outline;
};

/* One at file scope, as far as it has been read. */
struct declaration {
    struct token name;
    unsigned words;
    bool is_private, is_extern, is_function, has_value;
};

static bool is_letter(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || (unsigned char)byte >= 0x80;
}

/* `words` has a space before and after each. */
static bool is(struct token token, const char *words)
{
    for (const char *word = words + 1; *word != '\0'; word = strchr(word, ' ') + 1)
        if (token.length > 0 && strncmp(word, token.start, (size_t)token.length) == 0 &&
            word[token.length] == ' ')
            return true;
    return false;
}

static void add_name(struct strings *list, struct token name)
{
    if (list->count < NAMES_MAX)
        strings_add(list, "%.*s", name.length, name.start);
}

/* Stops at the end of a line. */
static const char *skip_blanks(const char *next)
{
    for (;;) {
        if (text_starts_with(next, "/*")) {
            const char *end = strstr(next + 2, "*/");
            next = end != NULL ? end + 2 : strchr(next, '\0');
        } else if (text_starts_with(next, "//")) {
            while (*next != '\0' && (*next != '\n' || next[-1] == '\\'))
                next++;
        } else if (text_starts_with(next, "\\\n")) {
            next += 2;
        } else if (*next != '\n' && isspace((unsigned char)*next)) {
            next++;
        } else {
            return next;
        }
    }
}

/* The next token of this line, if there is one. */
static struct token read_token(struct scanner *scanner)
{
    const char *start = skip_blanks(scanner->next);
    const char *end = start + (*start != '\0' && *start != '\n');
    while (is_letter(*start) && is_letter(*end))
        end++;
    if (*start == '"' || *start == '\'') {
        while (*end != '\0' && *end != '\n' && *end != *start)
            end += end[0] == '\\' && end[1] != '\0' ? 2 : 1;
        end += *end == *start;
    }
    scanner->next = end;
    buffer_add(&scanner->tokens, start, (size_t)(end - start));
    buffer_add_text(&scanner->tokens, end > start ? " " : "");
    return (struct token){start, (int)(end - start)};
}

static void read_directive(struct scanner *scanner)
{
    struct token word = read_token(scanner);
    scanner->conditions += is(word, " if ifdef ifndef ");
    scanner->conditions -= scanner->conditions > 0 && is(word, " endif ");
    const char *path = skip_blanks(scanner->next);
    if (is(word, " include ") && (*path == '"' || *path == '<')) {
        const char *end = path + 1 + strcspn(path + 1, "\">\n");
        const char *last = end;
        while (last > path + 1 && last[-1] != '/' && last[-1] != '\\')
            last--;
        add_name(&scanner->outline.included, (struct token){last, (int)(end - last)});
    }
    while (read_token(scanner).length > 0)
        continue;
}

/* Moves to the next token of code. Returns false at the end. */
static bool advance(struct scanner *scanner)
{
    for (;;) {
        scanner->token = read_token(scanner);
        if (scanner->token.length == 0 && *scanner->next == '\0')
            return false;
        if (scanner->token.length == 0) {
            scanner->next++;
            scanner->begins_line = true;
        } else if (scanner->begins_line && is(scanner->token, " # ")) {
            read_directive(scanner);
        } else {
            scanner->begins_line = false;
            return true;
        }
    }
}

static void define(struct scanner *scanner, struct token name)
{
    add_name(&scanner->outline.possible, name);
    if (scanner->conditions == 0)
        add_name(&scanner->outline.defined, name);
}

/* From an opening bracket to the one that closes it. A policy is defined by its quoted name. */
static void skip_group(struct scanner *scanner, struct declaration *declaration)
{
    bool is_policy = is(declaration->name, " POLICY ");
    for (size_t depth = 1; depth > 0 && advance(scanner);) {
        depth += is(scanner->token, " ( [ { ");
        depth -= is(scanner->token, " ) ] } ");
        declaration->is_private |= is(scanner->token, " weak __weak__ ");
        if (is_policy && scanner->token.start[0] == '"')
            define(scanner, scanner->token);
    }
}

static void end_declarator(struct scanner *scanner, struct declaration *declaration)
{
    if (declaration->name.length > 0 && declaration->words > 1 && !declaration->is_private) {
        if (declaration->is_function || (declaration->is_extern && !declaration->has_value))
            add_name(&scanner->outline.declared, declaration->name);
        else
            define(scanner, declaration->name);
    }
    declaration->name.length = 0;
    declaration->is_function = declaration->has_value = false;
}

static void read_declaration(struct scanner *scanner)
{
    struct declaration now = {0};
    for (struct token last = {"", 0}; advance(scanner) && !is(scanner->token, " ; ");
         last = scanner->token) {
        struct token token = scanner->token;
        bool is_named = now.is_function || now.has_value;
        if (is(token, " { ") && now.is_function && !now.has_value) {
            if (!now.is_private)
                define(scanner, now.name);
            skip_group(scanner, &now);
            return;
        }
        if (is(token, " ( ") && !is_named && *skip_blanks(scanner->next) == '*') {
            now.is_private = true; /* a pointer to a function, whose name is not sought */
            skip_group(scanner, &now);
        } else if (is(token, " ( [ { ")) {
            now.is_function |= !is_named && is(token, " ( ") && now.name.length > 0 &&
                               last.start == now.name.start;
            skip_group(scanner, &now);
        } else if (is(token, " , ")) {
            end_declarator(scanner, &now);
        } else if (is_letter(token.start[0]) && !is_named &&
                   !is(token, " __attribute__ asm __asm__ _Alignas typeof __typeof__ ")) {
            now.is_private |= is(token, " static typedef inline ");
            now.is_extern |= is(token, " extern ");
            now.words++;
            bool is_type = is(token, " struct union enum ") || is(last, " struct union enum ");
            now.name = is_type ? (struct token){"", 0} : token;
        }
        now.has_value |= is(token, " = ");
    }
    end_declarator(scanner, &now);
}

static int compare_without_case(const void *left, const void *right)
{
    return strcasecmp(*(char *const *)left, *(char *const *)right);
}

struct outline outline_read(const char *text)
{
    struct scanner scanner = {.next = text, .begins_line = true};
    while (*scanner.next != '\0')
        read_declaration(&scanner);
    scanner.outline.tokens = buffer_take(&scanner.tokens);
    strings_sort(&scanner.outline.defined);
    strings_sort(&scanner.outline.possible);
    strings_sort(&scanner.outline.declared);
    struct strings *included = &scanner.outline.included;
    if (included->count > 1)
        qsort(included->items, included->count, sizeof *included->items, compare_without_case);
    return scanner.outline;
}

void outline_free(struct outline *outline)
{
    free(outline->tokens);
    strings_free(&outline->defined);
    strings_free(&outline->possible);
    strings_free(&outline->declared);
    strings_free(&outline->included);
}

static int compare_to_item(const void *name, const void *item)
{
    return strcmp(name, *(char *const *)item);
}

bool outline_lists(const struct strings *list, const char *name)
{
    return list->count > 0 &&
           bsearch(name, list->items, list->count, sizeof *list->items, compare_to_item) != NULL;
}

bool outline_includes(const struct outline *outline, const char *last_part)
{
    const struct strings *list = &outline->included;
    return list->count > 0 && bsearch(&last_part, list->items, list->count, sizeof *list->items,
                                      compare_without_case) != NULL;
}

bool outlines_clash(const struct outline *one, const struct outline *other)
{
    ARRAY_FOR_EACH (name, &one->defined)
        if (outline_lists(&other->defined, *name))
            return true;
    return false;
}

bool outline_is_program(const struct outline *outline)
{
    return outline_lists(&outline->defined, "main") || outline_includes(outline, "stdio.h") ||
           outline_includes(outline, "stdlib.h");
}
