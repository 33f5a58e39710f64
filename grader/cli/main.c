/* Finds the command, runs it, and is the one place that prints an error. */
#include "base/memory.h"
#include "base/pool.h"
#include "base/text.h"
#include "base/workspace.h"
#include "cli/command.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#define VERSION "1.0.0"
#define POSITION_MAX 100

extern const struct command *const __start_commands[], *const __stop_commands[];

static const struct command *find_command(const char *name)
{
    for (const struct command *const *entry = __start_commands; entry < __stop_commands; entry++)
        if (strcmp((*entry)->name, name) == 0)
            return *entry;
    return NULL;
}

static void describe_all(struct buffer *help)
{
    buffer_add_text(help, "Usage: pagelab COMMAND [ARGUMENT]...\n\n");
    for (unsigned position = 0; position < POSITION_MAX; position++)
        for (const struct command *const *entry = __start_commands; entry < __stop_commands;
             entry++)
            if ((*entry)->position == position)
                buffer_format(help, "  %-8s %s\n", (*entry)->name, (*entry)->summary);
    buffer_add_text(help, "\n`pagelab COMMAND --help` lists a command's options.\n"
                          "Exit status: 0 passed, 1 points lost, 2 wrong usage or input, 3 the "
                          "grader or its host failed.\n");
}

static bool asks_for_help(char **words)
{
    for (; *words != NULL && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

/* An editor starts pagelab as it would GDB, with options of its own before ours. */
static void bring_command_forward(char **words)
{
    size_t count = 0;
    while (words[count] != NULL && (text_starts_with(words[count], "--interpreter=") ||
                                    text_starts_with(words[count], "--tty=")))
        count++;
    char *command = words[count];
    if (command == NULL)
        return;
    memmove(words + 1, words, count * sizeof *words);
    words[0] = command;
}

static bool run(char **words, enum blame *status, struct error *error)
{
    bring_command_forward(words);
    OWNED_BUFFER text = {0};
    struct arguments arguments;
    bool is_help = strcmp(words[0], "help") == 0;
    const struct command *command = find_command(words[is_help && words[1] != NULL]);
    if (strcmp(words[0], "--version") == 0)
        buffer_add_text(&text, "pagelab " VERSION "\n");
    else if ((is_help || asks_for_help(words)) && command != NULL)
        command_describe(command, &text);
    else if (is_help || asks_for_help(words))
        describe_all(&text);
    else if (command == NULL)
        return fail(error, BLAME_INPUT, "there is no command \"%s\"; try `pagelab --help`",
                    words[0]);
    else
        return arguments_parse(command, words + 1, &arguments, error) &&
               command->run(&arguments, status, error);
    return command_print(&text, error);
}

/* The shell gets its prompt back only when no process and no scratch file is left. */
static void end_on_signal(int number)
{
    /* NOLINTBEGIN(bugprone-signal-handler): they call only kill, waitpid and close */
    pool_abandon();
    workspace_sweep();
    /* NOLINTEND(bugprone-signal-handler) */
    signal(number, SIG_DFL);
    raise(number);
}

int main(int count, char **words)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (signal(endings[i], end_on_signal) == SIG_IGN)
            signal(endings[i], SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (count < 2) {
        OWNED_BUFFER help = {0};
        describe_all(&help);
        fputs(help.data, stderr);
        return BLAME_INPUT;
    }
    enum blame status = BLAME_NOBODY;
    struct error error = {0};
    if (run(words + 1, &status, &error))
        return (int)status;
    command_warn("%s", error.message);
    return (int)error.blame;
}
