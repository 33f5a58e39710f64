#include "cli/command.h"

#include "base/files.h"
#include "base/text.h"
#include "suite/ini_file.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int find_option(const struct command *command, const char *name, size_t length)
{
    for (int i = 0; command->options[i].name != NULL; i++)
        if (strlen(command->options[i].name) == length &&
            strncmp(command->options[i].name, name, length) == 0)
            return i;
    return -1;
}

static bool take_option(char ***words, struct arguments *arguments, struct error *error)
{
    const char *word = **words;
    size_t length = strcspn(word, "=");
    int index =
        text_starts_with(word, "--") ? find_option(arguments->command, word + 2, length - 2) : -1;
    if (index < 0)
        return fail(error, BLAME_INPUT, "%s has no option %.*s", arguments->command->name,
                    (int)length, word);
    const struct option_spec *option = &arguments->command->options[index];
    const char *value = word[length] == '=' ? word + length + 1 : NULL;
    if (option->value == NULL && value != NULL)
        return fail(error, BLAME_INPUT, "--%s takes no value", option->name);
    if (option->value != NULL && value == NULL && (value = *++*words) == NULL)
        return fail(error, BLAME_INPUT, "--%s needs a value: %s", option->name, option->value);
    arguments->values[index] = value != NULL ? value : "";
    if (option->value != NULL && strcmp(option->value, LIST_VALUE) == 0) {
        size_t used = strlen(arguments->list);
        size_t room = sizeof arguments->list - used;
        arguments->values[index] = arguments->list;
        if ((size_t)snprintf(arguments->list + used, room, "%s%s", used > 0 ? "," : "", value) >=
            room)
            return fail(error, BLAME_INPUT, "--%s names too many", option->name);
    }
    return true;
}

bool arguments_parse(const struct command *command, char **words, struct arguments *arguments,
                     struct error *error)
{
    *arguments = (struct arguments){.command = command};
    size_t count = 0;
    bool options_ended = false;
    for (; *words != NULL; words++) {
        if (!options_ended && strcmp(*words, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && (*words)[0] == '-') {
            if (!take_option(&words, arguments, error))
                return false;
        } else if (command->operands[count] == NULL) {
            return fail(error, BLAME_INPUT, "%s does not expect \"%s\"", command->name, *words);
        } else {
            arguments->operands[count++] = *words;
        }
    }
    return command->operands[count] == NULL ||
           fail(error, BLAME_INPUT, "%s needs %s", command->name, command->operands[count]);
}

const char *option_text(const struct arguments *arguments, const char *name)
{
    int index = find_option(arguments->command, name, strlen(name));
    return index >= 0 ? arguments->values[index] : NULL;
}

bool option_number(const struct arguments *arguments, const char *name, uint64_t least,
                   uint64_t most, uint64_t *number, struct error *error)
{
    OWNED char *flag = format_string("--%s", name);
    const char *text = option_text(arguments, name);
    return text == NULL || ini_number(text, flag, least, most, number, error);
}

bool option_choice(const struct arguments *arguments, const char *name, const char *const *choices,
                   uint32_t *index, struct error *error)
{
    OWNED char *flag = format_string("--%s", name);
    const char *text = option_text(arguments, name);
    return text == NULL || ini_choice(text, flag, choices, index, error);
}

void command_describe(const struct command *command, struct buffer *help)
{
    buffer_format(help, "Usage: pagelab %s", command->name);
    for (const char *const *operand = command->operands; *operand != NULL; operand++)
        buffer_format(help, " %s", *operand);
    buffer_format(help, "%s\n\n%s\n", command->options[0].name != NULL ? " [OPTION]..." : "",
                  command->summary);
    for (const struct option_spec *option = command->options; option->name != NULL; option++) {
        OWNED char *left =
            format_string("--%s %s", option->name, option->value != NULL ? option->value : "");
        buffer_format(help, "%s  %-22s %s\n", option == command->options ? "\n" : "", left,
                      option->help);
    }
}

bool command_print(const struct buffer *text, struct error *error)
{
    return write_all(STDOUT_FILENO, text->data, text->size) ||
           fail_errno(error, BLAME_HOST, "cannot write to standard output");
}

void command_warn(const char *format, ...)
{
    OWNED char *text = FORMATTED(format);
    OWNED char *clean = text_clean(text, strlen(text));
    fprintf(stderr, "pagelab: %s\n", clean);
}
