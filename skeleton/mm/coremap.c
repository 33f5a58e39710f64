#include "mm/coremap.h"

#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/lock.h"
#include "kernel/schedule.h"
#include "mm/private.h"

/* All of it but the key, by which a hook may find out that a page has gone. */
#define JOURNAL_LIFE(kind, pointer) \
    (JOURNAL(kind, (pointer)->id),  \
     JOURNAL_SIZED(kind, &(pointer)->origin, sizeof(struct page) - offsetof(struct page, origin)))

static struct page *coremap[FRAME_MAX];

static struct spinlock pool_lock;
static struct page pages[PAGE_MAX];
static uint16_t destroyed[PAGE_MAX]; /* a stack of ids to give out again */
static uint32_t destroyed_count, ids_used, keys_used;

struct page *coremap_page(frame_t frame)
{
    REQUIRE(frame < boot_config.frames, "there is no frame %d", (int)frame);
    JOURNAL(READ, coremap[frame]);
    return coremap[frame];
}

void coremap_attach(frame_t frame, struct page *page)
{
    schedule_point(RACE_COREMAP, CALLER);
    REQUIRE(frame < boot_config.frames, "there is no frame %d", (int)frame);
    REQUIRE(coremap[frame] == NULL, "frame %u already holds a page", frame);
    REQUIRE(page->frame == FRAME_NONE, "the page is already in frame %u", page->frame);
    JOURNAL(WRITE, page->frame);
    JOURNAL(WRITE, coremap[frame]);
    page->frame = frame;
    coremap[frame] = page;
}

void coremap_detach(frame_t frame)
{
    schedule_point(RACE_COREMAP, CALLER);
    REQUIRE(frame < boot_config.frames && coremap[frame] != NULL, "frame %d holds no page",
            (int)frame);
    JOURNAL(WRITE, coremap[frame]->frame);
    JOURNAL(WRITE, coremap[frame]);
    coremap[frame]->frame = FRAME_NONE;
    coremap[frame] = NULL;
}

void page_link(struct page *page, struct virtual_page *user)
{
    schedule_point(RACE_COREMAP, CALLER);
    REQUIRE(user->page == NULL, "the virtual page already has a page");
    JOURNAL(WRITE, user->page);
    JOURNAL(WRITE, page->users);
    user->page = page;
    list_append(&page->users, &user->link);
}

void page_unlink(struct virtual_page *user)
{
    schedule_point(RACE_COREMAP, CALLER);
    REQUIRE(user->page != NULL, "the virtual page has no page");
    JOURNAL(WRITE, user->page);
    JOURNAL(WRITE, user->page->users);
    list_remove(&user->page->users, &user->link);
    user->page = NULL;
}

struct page *page_create(void)
{
    spinlock_acquire(&pool_lock);
    uint32_t id = destroyed_count > 0 ? destroyed[--destroyed_count] : ids_used++;
    REQUIRE(id < PAGE_MAX, "out of pages: does every page reach page_destroy?");
    JOURNAL(ACQUIRE, pages[id]);
    JOURNAL_LIFE(CREATE, &pages[id]);
    pages[id] = (struct page){.id = id, .key = ++keys_used, .frame = FRAME_NONE};
    spinlock_release(&pool_lock);
    return &pages[id];
}

uint32_t pages_alive(void)
{
    return ids_used - destroyed_count;
}

void page_destroy(struct page *page)
{
    schedule_point(RACE_COREMAP, CALLER);
    REQUIRE(page->key != 0, "the page is already destroyed");
    REQUIRE(page->users.length == 0, "the page still has a user");
    REQUIRE(page->frame == FRAME_NONE, "the page is still in frame %u", page->frame);
    JOURNAL_LIFE(DESTROY, page);
    JOURNAL(RELEASE, *page);
    spinlock_acquire(&pool_lock);
    page->key = 0;
    destroyed[destroyed_count++] = (uint16_t)page->id;
    spinlock_release(&pool_lock);
}
