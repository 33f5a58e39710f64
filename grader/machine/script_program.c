#include "machine/script_program.h"

#include "base/text.h"
#include "evidence/trigger.h"
#include "machine/script_names.h"

#include <string.h>

#define DEPTH_MAX 64

#define TRIGGER_NAME(constant, name) name,
static const char *const trigger_names[] = {TRIGGERS(TRIGGER_NAME) NULL};

/* The bridge would refuse these too, but could not name the line. */
static const char *const forbidden[] = {
    "continue", "c",      "cont",   "fg",      "step",   "s",      "next",       "n",
    "stepi",    "si",     "nexti",  "ni",      "finish", "fin",    "until",      "advance",
    "run",      "r",      "start",  "jump",    "kill",   "detach", "disconnect", "quit",
    "q",        "exit",   "target", "monitor", "break",  "b",      "tbreak",     "watch",
    "commands", "python", "guile",  "shell",   "rewind", "source", NULL};

struct translation {
    struct script_program *program;
    struct buffer *calls; /* for each trigger, the commands to run */
    size_t index;         /* of the script */
    uint32_t line;
    struct block {
        char kind; /* the first letter of while, if or define, or 'D' for document */
        uint32_t line;
    } blocks[DEPTH_MAX];
    size_t depth;
};

static size_t place_of(const struct translation *translation, uint32_t line)
{
    return translation->index * PLACES_PER_SCRIPT + line;
}

/* With no arguments the message is plain text, in which % means nothing. */
static bool add_finding(struct translation *translation, const char *command, const char *rest,
                        struct error *error)
{
    struct buffer *text = &translation->program->text;
    const char *end = rest[0] == '"' ? rest + 1 : "";
    while (*end != '\0' && *end != '"')
        end += end[0] == '\\' && end[1] != '\0' ? 2 : 1;
    if (*end != '"')
        return fail(error, BLAME_HOST, "%s needs a message in double quotes", command);
    buffer_format(text, "eval \"monitor %s %zu ", command,
                  place_of(translation, translation->line));
    for (const char *next = rest + 1; next < end; next++)
        buffer_format(text, *next == '%' && end[1] == '\0' ? "%c%%" : "%c", *next);
    buffer_format(text, "%s\n", end);
    return true;
}

/* `name` may have been changed by script_names_part. */
static bool note_handler(struct translation *translation, const char *name, struct error *error)
{
    if (!text_starts_with(name, "on-"))
        return true;
    for (size_t trigger = 0; trigger < TRIGGER_COUNT; trigger++) {
        if (!script_name_is(name, trigger_names[trigger]))
            continue;
        OWNED char *call = format_string("_read-trigger\n%s\n", name);
        if (strstr(buffer_text(&translation->calls[trigger]), call) == NULL)
            buffer_add_text(&translation->calls[trigger], call);
        translation->program->triggers |= 1U << trigger;
        return true;
    }
    return fail(error, BLAME_HOST, "there is no event %.60s; docs/checks.md lists them", name);
}

static bool open_block(struct translation *translation, char kind, struct error *error)
{
    if (translation->depth == DEPTH_MAX)
        return fail(error, BLAME_HOST, "blocks may nest only %d deep", DEPTH_MAX);
    translation->blocks[translation->depth++] = (struct block){kind, translation->line};
    return true;
}

/* The division by zero ends a loop that would not. */
static bool close_block(struct translation *translation, struct error *error)
{
    if (translation->depth == 0)
        return fail(error, BLAME_HOST, "this `end` ends nothing");
    struct block block = translation->blocks[--translation->depth];
    if (block.kind == 'w')
        buffer_format(&translation->program->text, "set $_place = %zu, 1 / (++$_turns < %d)\n",
                      place_of(translation, block.line), LOOP_TURNS_MAX);
    buffer_add_text(&translation->program->text, "end\n");
    return true;
}

static bool translate_line(struct translation *translation, const char *line, struct error *error)
{
    struct buffer *text = &translation->program->text;
    OWNED char *word = format_string("%.*s", (int)strcspn(line, " \t(\""), line);
    const char *rest = line + strlen(word) + strspn(line + strlen(word), " \t");
    int within = translation->depth > 0 ? translation->blocks[translation->depth - 1].kind : '\0';
    if (strcmp(line, "end") == 0)
        return close_block(translation, error);
    if (line[0] == '\0' || line[0] == '#' || within == 'D')
        return true;
    if (strcmp(line, "else") == 0) {
        buffer_add_text(text, "else\n");
        return within == 'i' || fail(error, BLAME_HOST, "this `else` has no `if`");
    }
    if (name_index(forbidden, word) >= 0)
        return fail(error, BLAME_HOST, "a check only looks at the machine, and cannot use `%s`",
                    word);
    if (strcmp(word, "loop_continue") == 0)
        buffer_format(text, "set 1 / (++$_turns < %d)\n", LOOP_TURNS_MAX);
    buffer_format(text, "set $_place = %zu\n", place_of(translation, translation->line));
    if (strcmp(word, "reject") == 0 || strcmp(word, "refuse") == 0)
        return add_finding(translation, word, rest, error);
    buffer_format(text, "%s\n", line);
    if (strcmp(word, "document") == 0)
        return open_block(translation, 'D', error);
    if (strcmp(word, "define") != 0 && strcmp(word, "if") != 0 && strcmp(word, "while") != 0)
        return true;
    if (rest[0] == '\0')
        return fail(error, BLAME_HOST, "something must follow `%s`", word);
    return open_block(translation, word[0], error) &&
           (word[0] != 'd' || note_handler(translation, rest, error));
}

static bool translate(struct translation *translation, char *rest, struct error *error)
{
    for (uint32_t count = 0; rest != NULL;) {
        OWNED_BUFFER line = {0};
        translation->line = count + 1;
        for (bool goes_on = true; goes_on && rest != NULL; count++) {
            const char *part = text_trim(strsep(&rest, "\n"));
            goes_on = text_ends_with(part, "\\");
            buffer_add(&line, part, strlen(part) - goes_on);
        }
        if (!translate_line(translation, buffer_text(&line), error))
            return false;
    }
    if (translation->depth == 0)
        return true;
    translation->line = translation->blocks[translation->depth - 1].line;
    return fail(error, BLAME_HOST, "this block has no `end`");
}

bool script_program_make(const script_list *scripts, struct script_program *program,
                         struct error *error)
{
    struct buffer calls[TRIGGER_COUNT] = {{0}};
    OWNED_STRINGS taken = {0};
    bool ok = true;
    *program = (struct script_program){.scripts = scripts};
    for (size_t i = 0; ok && i < scripts->count; i++) {
        struct translation translation = {.program = program, .calls = calls, .index = i};
        OWNED char *text = script_names_part(scripts->items[i].text, i, &taken);
        ok = translate(&translation, text, error) ||
             fail_within(error, "%s:%u", scripts->items[i].path, translation.line);
    }
    for (size_t trigger = 0; trigger < TRIGGER_COUNT; trigger++) {
        if (calls[trigger].size > 0)
            buffer_format(&program->text, "define _at-trigger-%zu\n%send\n", trigger,
                          calls[trigger].data);
        buffer_free(&calls[trigger]);
    }
    if (scripts->count > 0)
        buffer_add_text(&program->text, "set $_went_well = 1\n");
    return ok;
}
