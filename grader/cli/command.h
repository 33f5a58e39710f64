/* Commands and their options. Each command is one file that registers itself. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>

#define OPERAND_MAX 2
#define OPTION_MAX 24

/* As an option's placeholder: if it is given again, the values add up. A command has one at most.
 */
#define LIST_VALUE "NAME,..."

struct option_spec {
    const char *name;  /* without the dashes */
    const char *value; /* its placeholder, or NULL for a switch */
    const char *help;
};

struct arguments {
    const struct command *command;
    const char *operands[OPERAND_MAX];
    const char *values[OPTION_MAX];
    char list[1024];
};

struct command {
    const char *name;
    unsigned position; /* in the help */
    const char *summary;
    const char *operands[OPERAND_MAX + 1]; /* placeholders; all are required */
    struct option_spec options[OPTION_MAX + 1];

    /* Returns false with `error` set, or true with the exit status in `*status`. */
    bool (*run)(const struct arguments *arguments, enum blame *status, struct error *error);
};

#define COMMAND(...)                                          \
    static const struct command this_command = {__VA_ARGS__}; \
    static const struct command *const this_command_entry     \
        __attribute__((used, section("commands"))) = &this_command

bool arguments_parse(const struct command *command, char **words, struct arguments *arguments,
                     struct error *error);

/* The option's value, "" for a switch that is on, or NULL if it was not given. */
const char *option_text(const struct arguments *arguments, const char *name);

/* These leave the result as it is if the option was not given. */
bool option_number(const struct arguments *arguments, const char *name, uint64_t least,
                   uint64_t most, uint64_t *number, struct error *error);
bool option_choice(const struct arguments *arguments, const char *name, const char *const *choices,
                   uint32_t *index, struct error *error);

void command_describe(const struct command *command, struct buffer *help);

/* Writes to stdout. A full disk or a closed pipe is the host's error. */
bool command_print(const struct buffer *text, struct error *error);

/* Writes "pagelab: " and the text to stderr, with nothing in it that could steer a terminal. */
void command_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
