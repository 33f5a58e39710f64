#include "machine/script_calls.h"

#include "base/files.h"
#include "base/text.h"
#include "machine/images.h"
#include "machine/packets.h"

#include <stdlib.h>
#include <string.h>

#define MESSAGE_LIMIT 600

bool script_calls_write(const struct script_calls *calls, struct error *error)
{
    const struct buffer *text = &calls->job->scripts.text;
    return text->size == 0 || script_write(calls->folder, "program.gdb", text, error);
}

static void run_to_trigger(struct script_calls *calls, struct recorder *recorder)
{
    const struct prompter *prompter = &calls->job->prompter;
    struct stops stops;
    while (!(calls->has_trigger = prompter->next(prompter->context, &calls->trigger)) &&
           !recorder->finished && recorder_advance(recorder, LONG_SLICE_TICKS, &stops))
        continue;
    calls->has_trigger &= !recorder->bochs->failed;
}

static const struct script *script_at(const struct script_calls *calls, uint64_t place)
{
    const script_list *scripts = calls->job->scripts.scripts;
    return &scripts->items[place / PLACES_PER_SCRIPT % scripts->count];
}

/*
 * After the first finding, GDB reports the error by which the bridge ended the script. And no
 * script has to cope with a machine on which the judge has found a rule broken.
 */
static void note_failure(struct script_calls *calls, uint64_t place, const char *message)
{
    if (calls->has_failed || calls->has_rejected || calls->job->judged->rule != RULE_NONE)
        return;
    calls->has_failed = true;
    fail(&calls->error, BLAME_HOST, "%s:%u: %s", script_at(calls, place)->path,
         (uint32_t)(place % PLACES_PER_SCRIPT), message);
}

static struct buffer read_log(const struct script_calls *calls)
{
    OWNED char *path = format_string("%s/checks.log", calls->folder);
    struct buffer log = {0};
    struct error ignored;
    file_read(path, GDB_FILE_LIMIT, &log, &ignored);
    return log;
}

/* After an error, which `reject` is too, GDB's complaint is the last line that it printed. */
static const char *last_line(const struct buffer *log)
{
    const char *text = buffer_text(log);
    const char *end = log->size > 0 ? memrchr(text, '\n', log->size - 1) : NULL;
    return end != NULL ? end + 1 : text;
}

char *script_calls_printed(const struct script_calls *calls)
{
    OWNED_BUFFER log = read_log(calls);
    return text_clean(buffer_text(&log), calls->has_rejected
                                             ? (size_t)(last_line(&log) - buffer_text(&log))
                                             : log.size);
}

static char *read_complaint(const struct script_calls *calls)
{
    OWNED_BUFFER log = read_log(calls);
    return text_excerpt(last_line(&log), strcspn(last_line(&log), "\n"), MESSAGE_LIMIT);
}

/* `arguments` are a place and a message. */
static void take_finding(struct script_calls *calls, const char *command, char *arguments)
{
    const struct prompter *prompter = &calls->job->prompter;
    char *rest;
    uint64_t place = strtoull(arguments, &rest, 10);
    const char *text = text_trim(rest);
    OWNED char *message = text_excerpt(text, strlen(text), MESSAGE_LIMIT);
    if (strcmp(command, "reject") == 0 && !calls->has_trigger) {
        note_failure(calls, place, "reject belongs in the command for an event, such as on-end");
    } else if (strcmp(command, "reject") == 0) {
        if (!calls->has_rejected && !calls->has_failed)
            prompter->reject(prompter->context, script_at(calls, place)->name,
                             message[0] != '\0' ? message : "A script rejected the run.");
        calls->has_rejected = !calls->has_failed;
    } else if (strcmp(command, "refuse") == 0) {
        note_failure(calls, place, message);
    } else if (strcmp(command, "checks-broke") == 0) {
        OWNED char *complaint = read_complaint(calls);
        bool is_endless = strtoull(text, NULL, 10) >= LOOP_TURNS_MAX;
        note_failure(calls, place, is_endless ? "this loop does not end" : complaint);
        calls->are_running = false;
    }
}

static bool monitor(struct script_calls *calls, struct recorder *recorder, const char *hex,
                    struct buffer *reply)
{
    OWNED_BUFFER text = {0};
    if (!hex_decode(hex, &text) || text.size == 0)
        return false;
    char *arguments = text.data;
    const char *command = strsep(&arguments, " ");
    if (strcmp(command, "checks-begin") == 0) {
        calls->are_running = calls->job->scripts.text.size > 0;
    } else if (!calls->are_running) {
        return false;
    } else if (strcmp(command, "next-trigger") == 0) {
        if (calls->has_rejected || calls->has_failed)
            calls->has_trigger = false;
        else
            run_to_trigger(calls, recorder);
    } else if (strcmp(command, "checks-end") == 0) {
        calls->are_running = false;
    } else {
        /* An error ends the script's command at once. */
        take_finding(calls, command, arguments != NULL ? arguments : (char[]){""});
        buffer_add_text(reply, calls->are_running ? "E01" : "OK");
        return true;
    }
    buffer_add_text(reply, "OK");
    return true;
}

/* At each change of thread, GDB reads the byte at the pc anew. In ring 3 that is a page walk. */
static bool read_byte(struct script_calls *calls, struct bochs *bochs, uint32_t cpu,
                      const char *arguments, struct buffer *reply)
{
    uint64_t address;
    if (!hex_take(&arguments, ',', &address) || strcmp(arguments, "1") != 0 ||
        address - USER_CODE >= USER_DATA - USER_CODE)
        return false;
    struct last_byte *last = &calls->last_bytes[cpu];
    if (last->address != address || last->tick != bochs->tick) {
        if (!bochs_read_virtual(bochs, cpu, address, &last->value, 1))
            return false;
        *last = (struct last_byte){address, bochs->tick, last->value};
    }
    hex_encode(reply, &last->value, 1);
    return true;
}

bool script_calls_answer(struct script_calls *calls, struct recorder *recorder, uint32_t cpu,
                         const char *packet, struct buffer *reply)
{
    if (text_starts_with(packet, "qRcmd,"))
        return monitor(calls, recorder, strchr(packet, ',') + 1, reply);
    if (calls->are_running && packet[0] == 'm')
        return read_byte(calls, recorder->bochs, cpu, packet + 1, reply);
    bool would_change =
        strchr("cCsSGPMXZ", packet[0]) != NULL || text_starts_with(packet, "vCont;");
    if (!calls->are_running || packet[0] == '\0' || !would_change)
        return false;
    buffer_add_text(reply, "E01");
    return true;
}
