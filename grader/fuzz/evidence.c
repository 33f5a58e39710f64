/* Evidence into the judge. Ring 0 can call the probes, so any event may come in any order. */
#include "abi/random.h"
#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "judge/judge.h"
#include "unit/judge/transcript.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t limit);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t limit, unsigned seed);

static size_t random_line_start(const uint8_t *data, size_t size, uint64_t *random)
{
    size_t start = random_below(random, (uint32_t)size);
    while (start > 0 && data[start - 1] != '\n')
        start--;
    return start;
}

static size_t line_length(const uint8_t *line, size_t rest)
{
    const uint8_t *end = memchr(line, '\n', rest);
    return end != NULL ? (size_t)(end + 1 - line) : rest;
}

/* Small numbers name things that exist. */
static void invent_event(struct buffer *line, uint64_t *random)
{
    uint32_t kind = random_below(random, EVENT_KIND_COUNT);
    uint32_t thread = random_below(random, 2) ? FIRST_ACTOR_THREAD : THREAD_UNKNOWN;
    buffer_format(line, "%s 0 0 %u 0", event_kind_name(kind), thread - random_below(random, 2));
    for (size_t i = 0; i < 4; i++)
        buffer_format(line, " %u", random_below(random, 1 + random_below(random, HOOK_COUNT)));
    buffer_add_text(line, "\n");
}

/* Most changes of a byte only spoil a line. Dropping, repeating or adding one reaches the judge. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t limit, unsigned seed)
{
    uint64_t random = seed;
    size_t from = random_line_start(data, size, &random);
    size_t to = random_line_start(data, size, &random);
    size_t length = line_length(data + from, size - from);
    OWNED_BUFFER line = {0};
    switch (random_below(&random, 4)) {
    case 0:
        memmove(data + from, data + from + length, size - from - length);
        return size - length;
    case 1:
        buffer_add(&line, data + from, length);
        break;
    case 2:
        invent_event(&line, &random);
        break;
    default:
        break;
    }
    if (line.size == 0 || size + line.size > limit)
        return LLVMFuzzerMutate(data, size, limit);
    memmove(data + to + line.size, data + to, size - to);
    memcpy(data + to, line.data, line.size);
    return size + line.size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    OWNED char *text = input_as_text(data, size);
    struct judge *judge = judge_create(&(struct judge_settings){
        .cpus = 2,
        .frames = 8,
        .swap_slots = 64,
        .victims = size % 4 == 0 ? VICTIMS_LOWEST_CLASS : VICTIMS_REFERENCE,
        .forbid_needless_writes = size % 2 == 0,
        .tick_budget = UINT32_MAX,
        .event_budget = UINT32_MAX,
    });
    struct error error;
    if (!transcript_replay(text, judge_observer(judge), &error))
        check_refusal(&error);
    const struct outcome *outcome = judge_outcome(judge);
    assert(outcome->rule == RULE_NONE || outcome->message[0] != '\0');
    assert(outcome->culprit.cpu < CPU_MAX && outcome->culprit.thread <= THREAD_UNKNOWN);
    judge_free(judge);
    return 0;
}
