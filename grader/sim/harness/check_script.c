/* Plays the scripts of check.h, and tells what each step did. */
#include "sim/harness/check.h"
#include "sim/harness/frames.h"
#include "sim/harness/stop.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static void start(const struct exercise *exercise, const char *policy)
{
    struct host_settings settings = {
        .frames = exercise->size, .pages = UCHAR_MAX + 1, .tau = CHECK_TAU, .seed = 1};
    frames_start(frames_find_policy(policy), &settings);
    check_narrate("with %u frame%s:", exercise->size, exercise->size == 1 ? "" : "s");
}

static enum access touch(const char *word, struct page_fault *fault)
{
    const char *verb = word[1] == 'w' ? "store to" : "load";
    enum access access = frames_access((unsigned char)word[0], word[1] == 'w', fault);
    if (access == ACCESS_HIT)
        check_narrate("%s %c", verb, word[0]);
    else if (access == ACCESS_NO_FRAME)
        check_narrate("%s %c: no frame", verb, word[0]);
    else if (fault->victim == PAGE_NONE)
        check_narrate("%s %c: fault, into frame %u", verb, word[0], fault->frame);
    else
        check_narrate("%s %c: fault, evicts %c from frame %u", verb, word[0], (char)fault->victim,
                      fault->frame);
    return access;
}

static void play_reference(const char *word)
{
    struct page_fault fault = {.victim = PAGE_NONE};
    enum access access = touch(word, &fault);
    const char *due = strchr(word, '>');
    if (due == NULL || (access == ACCESS_NO_FRAME && due[1] == '-'))
        return;
    if (fault.victim == PAGE_NONE || strchr(due + 1, (int)fault.victim) == NULL)
        host_fail(STOP_AFTER, "that step must evict %s%s", due[2] != '\0' ? "one of " : "",
                  due + 1);
}

static void play(const char *word)
{
    unsigned char page = (unsigned char)word[1];
    switch (word[0]) {
    case '.':
        check_narrate("tick");
        frames_tick();
        break;
    case '+':
    case '-':
        check_narrate("%s %c", word[0] == '+' ? "pin" : "unpin", page);
        frames_pin(page, word[0] == '+');
        break;
    case '!':
        check_narrate("unmap %c", page);
        frames_unmap(page);
        break;
    case '=':
        if (frames_writebacks() != strtoul(word + 1, NULL, 10))
            host_fail(STOP_AFTER, "by now the number of pages written out must be %s, not %lu",
                      word + 1, (unsigned long)frames_writebacks());
        break;
    default:
        play_reference(word);
    }
}

void run_script(const struct exercise *exercise, const char *policy)
{
    char *script = strdup(exercise->script);
    start(exercise, policy);
    for (char *rest = script; rest != NULL;)
        play(strsep(&rest, " "));
    free(script);
}

void count_faults(const struct exercise *exercise, const char *policy)
{
    uint32_t faults = 0;
    start(exercise, policy);
    for (const char *word = exercise->script; *word != '\0'; word++) {
        struct page_fault fault;
        if (*word == ' ')
            continue;
        faults += touch(word, &fault) == ACCESS_FAULT;
        frames_tick();
    }
    if (faults != exercise->faults)
        host_fail(STOP_AFTER, "with a tick after each reference, %u faults are due, not %u",
                  exercise->faults, faults);
}
