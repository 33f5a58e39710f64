/* The policy "second-chance". */
#include "kernel/list.h"
#include "mm/policy.h"

static struct list queue;
static struct list_link links[FRAME_MAX];

static void loaded(frame_t frame)
{
    list_append(&queue, &links[frame]);
}

static void removed(frame_t frame)
{
    list_remove(&queue, &links[frame]);
}

static frame_t choose(void)
{
    struct list_link *link = queue.first;
    for (size_t left = queue.length; left > 0; left--) {
        frame_t frame = (frame_t)(link - links);
        link = link->next;
        if (!frame_is_evictable(frame))
            continue;
        if (!frame_take_accessed(frame))
            return frame;
        removed(frame);
        loaded(frame);
    }
    for (link = queue.first; link != NULL; link = link->next)
        if (frame_is_evictable((frame_t)(link - links)))
            return (frame_t)(link - links);
    return FRAME_NONE;
}

POLICY(.name = "second-chance", .loaded = loaded, .removed = removed, .choose = choose);
