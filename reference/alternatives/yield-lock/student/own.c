/* The policy "own": guesses each page's next use from the gaps between its past uses. */
#include "scan.h"

#define MEMORY 256

/* What is known of a page, resident or not. Times are in ticks, from 1; 0 is never. */
struct record {
    uint32_t key;
    uint64_t last;
    uint64_t gap; /* smoothed, in sixteenths */
};

static struct record records[MEMORY];
static uint64_t now = 1;

static struct record *record_of(frame_t frame)
{
    uint32_t key = frame_key(frame);
    struct record *record = &records[key % MEMORY];
    if (record->key != key)
        *record = (struct record){.key = key};
    return record;
}

static void use(struct record *record)
{
    if (record->last == now)
        return;
    if (record->last != 0) {
        uint64_t gap = 16 * (now - record->last);
        record->gap = record->gap != 0 ? (2 * record->gap + gap) / 3 : gap;
    }
    record->last = now;
}

static void loaded(frame_t frame)
{
    use(record_of(frame));
}

static void tick(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame) && frame_take_accessed(frame))
            use(record_of(frame));
    now++;
}

/* The lowest goes. */
static uint64_t worth(frame_t frame)
{
    const struct record *record = record_of(frame);
    uint64_t idle = 16 * (now - record->last);
    uint64_t wait = record->gap == 0           ? 400 + idle
                    : idle <= record->gap + 16 ? record->gap + 16 - idle / 2
                                               : idle + record->gap / 2;
    return UINT64_MAX - wait;
}

static frame_t choose(void)
{
    static uint64_t rank[FRAME_MAX];
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame))
            rank[frame] = worth(frame);
    return lowest_ranked(rank);
}

POLICY(.name = "own", .loaded = loaded, .tick = tick, .choose = choose);
