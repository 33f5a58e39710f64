#include "machine/waits.h"

#include "build/debug_info.h"
#include "machine/backtrace.h"

#include <stdlib.h>
#include <string.h>

#define MARK "waits: "

enum { THREAD, LOCK, WHERE, HOLDER, TAKEN_AT, NUMBERS };

static void add_thread(struct buffer *text, const struct plan *plan, uint64_t thread)
{
    uint64_t actor = thread - FIRST_ACTOR_THREAD;
    if (thread == DAEMON_THREAD)
        buffer_add_text(text, "the daemon");
    else if (actor >= ACTOR_MAX)
        buffer_format(text, "the interrupt handler of CPU %u", (uint32_t)thread);
    else if (plan != NULL && plan->names[actor][0] != '\0')
        buffer_format(text, "thread %s", plan->names[actor]);
    else
        buffer_format(text, "thread %u", (uint32_t)actor);
}

static void add_place(struct buffer *text, const char *opening, uint64_t where,
                      const struct machine_job *job, const char *folder)
{
    OWNED char *place = where != 0 ? backtrace_place(where, job->kernel, folder) : NULL;
    if (place != NULL)
        buffer_format(text, "%s %s", opening, place);
}

char *waits_describe(const char *printed, const struct machine_job *job, const char *folder)
{
    OWNED_BUFFER text = {0};
    OWNED_DEBUG_INFO info = {job->provided->workspace, .kernel = job->kernel};
    for (char *next = strstr(printed, MARK); next != NULL; next = strstr(next, MARK)) {
        uint64_t numbers[NUMBERS];
        next += strlen(MARK);
        for (size_t i = 0; i < NUMBERS; i++)
            numbers[i] = strtoull(next, &next, 0);
        OWNED char *lock = debug_info_name(&info, numbers[LOCK]);
        bool is_lock = numbers[HOLDER] < THREAD_MAX;
        buffer_add_text(&text, text.size == 0 ? "Waiting: " : "; ");
        add_thread(&text, job->plan, numbers[THREAD]);
        add_place(&text, " at", numbers[WHERE], job, folder);
        buffer_format(&text, is_lock ? " for the lock %s, held by " : " for a broadcast of %s",
                      lock);
        if (is_lock)
            add_thread(&text, job->plan, numbers[HOLDER]);
        add_place(&text, " since", numbers[TAKEN_AT], job, folder);
    }
    return text.size > 0 ? format_string("%s.", text.data) : NULL;
}
