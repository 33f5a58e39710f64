/* The policy "own". */
#include "choosing.h"

/* Evicts the page whose next use seems furthest, going by the mean gap between its uses. */
#define HISTORY 1024
#define TICK 16 /* times are in sixteenths of a tick */
#define FIRST_GAP (20 * TICK)

static struct history {
    uint32_t key, uses;
    uint64_t last, gap;
} histories[HISTORY];
static uint64_t now;

static struct history *history_of(frame_t frame)
{
    uint32_t key = frame_key(frame);
    struct history *history = &histories[key % HISTORY];
    if (history->key != key || history->gap == 0)
        *history = (struct history){.key = key, .last = now, .gap = FIRST_GAP};
    return history;
}

static void used(frame_t frame)
{
    struct history *history = history_of(frame);
    uint64_t weight = history->uses < 4 ? history->uses : 4;
    if (weight > 0)
        history->gap = (history->gap * (weight - 1) + now - history->last) / weight;
    history->uses++;
    history->last = now;
}

static void tick(void)
{
    now += TICK;
    harvest(used);
}

static uint64_t rank(frame_t frame)
{
    struct history *history = history_of(frame);
    uint64_t idle = frame_is_accessed(frame) ? 0 : now - history->last;
    uint64_t expected = idle <= history->gap ? history->gap - idle / 4 : idle;
    return UINT64_MAX - expected;
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "own", .tick = tick, .choose = choose);
