#include "unit/judge/test_judge_scene.h"

#define ROOT_TABLE 0x480000
#define BASE 0x40000000

struct scene scene;

static struct judge_settings settings;
static struct judge *judge;
static struct transcriber transcriber;
static contents_t last_contents = 100;

static struct {
    contents_t *from, *to;
} transfers[2];

static struct tlb_entry see_tlb(void *context, uint32_t cpu, uint64_t root, uint64_t address,
                                bool is_code)
{
    (void)context;
    (void)is_code;
    uint64_t page = (address - BASE) / PAGE_SIZE;
    return root == ROOT_TABLE && page < SCENE_PAGES ? scene.tlbs[cpu][page] : (struct tlb_entry){0};
}

static contents_t see_frame(void *context, uint32_t frame)
{
    (void)context;
    return scene.frames[frame];
}

static contents_t see_block(void *context, enum disk disk, uint32_t block)
{
    (void)context;
    return scene.blocks[disk][block];
}

void emit(uint32_t kind, uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
    static const struct witness witness = {NULL, see_tlb, see_frame, see_block};
    struct event event = {.kind = kind,
                          .cpu = scene.actor,
                          .thread = FIRST_ACTOR_THREAD + scene.actor,
                          .tick = ++scene.tick,
                          .arguments = {a, b, c, d}};
    struct observer observer = transcriber_observer(&transcriber);
    observer.observe(observer.context, &event, &witness);
}

void scene_begin(enum victim_check victims)
{
    if (judge != NULL)
        judge_free(judge);
    buffer_clear(&transcriber.text);
    settings = (struct judge_settings){.cpus = 2,
                                       .frames = SCENE_FRAMES,
                                       .swap_slots = SCENE_SLOTS,
                                       .victims = victims,
                                       .forbid_needless_writes = true,
                                       .tick_budget = UINT32_MAX,
                                       .event_budget = UINT32_MAX};
    judge = judge_create(&settings);
    transcriber.inner = judge_observer(judge);
    scene = (struct scene){0};
    for (uint32_t frame = 0; frame < SCENE_FRAMES; frame++)
        scene.frames[frame] = ++last_contents;
    for (uint32_t block = 0; block < FILE_BLOCKS; block++)
        scene.blocks[FILE_DISK][block] = ++last_contents;
    emit(PROBE_SPACE, 0, ROOT_TABLE, 0, 0);
    emit(PROBE_ACTOR, 0, 0, 0, 0);
    emit(PROBE_ACTOR, 1, 0, 1, 0);
    emit(PROBE_MAPPING, 0, 0, BASE, SCENE_PAGES);
    emit(PROBE_CONTENTS, 0, 0, MAP_WRITABLE, 0);
}

const struct outcome *scene_outcome(void)
{
    return judge_outcome(judge);
}

void scene_expect(enum rule rule, const char *words)
{
    const struct outcome *outcome = scene_outcome();
    ck_assert_msg(outcome->rule == rule, "expected \"%s\", found \"%s\": %s", rule_names[rule],
                  rule_names[outcome->rule], outcome->message);
    ASSERT_CONTAINS(outcome->message, words);

    struct error error;
    struct judge *again = judge_create(&settings);
    ck_assert(transcript_replay(buffer_text(&transcriber.text), judge_observer(again), &error));
    ck_assert_str_eq(judge_outcome(again)->message, outcome->message);
    ck_assert_mem_eq(judge_outcome(again)->facts, outcome->facts, sizeof outcome->facts);
    judge_free(again);
}

void enter(enum hook hook, uint32_t page, uint64_t last_argument)
{
    emit(PROBE_ENTER, hook, page / SCENE_PAGES, page % SCENE_PAGES, last_argument);
}

void leave(enum hook hook, enum vm_result result)
{
    emit(PROBE_LEAVE, hook, result, 0, 0);
}

void fault(uint32_t page, bool is_write)
{
    emit(EVENT_PAGE_FAULT, is_write ? 6 : 4, 0, 0, 0);
    enter(HOOK_FAULT, page, is_write);
}

static void write_pte(uint32_t page, uint64_t pte, enum pte_writer writer)
{
    if (scene.ptes[page] != pte)
        emit(EVENT_PTE, page / SCENE_PAGES, page % SCENE_PAGES, pte, writer);
    scene.ptes[page] = pte;
}

void set_pte(uint32_t page, uint64_t pte)
{
    write_pte(page, pte, WRITER_SOFTWARE);
}

void map_page(uint32_t page, uint32_t frame, bool writable)
{
    set_pte(page, (PHYSICAL_FRAMES + frame * PAGE_SIZE) | PTE_PRESENT | PTE_USER |
                      (writable ? PTE_WRITABLE : 0));
}

void flush(uint32_t cpu, uint32_t page)
{
    scene.tlbs[cpu][page] = (struct tlb_entry){0};
}

void shoot_down(uint32_t page)
{
    flush(0, page);
    flush(1, page);
}

void zero(uint32_t frame)
{
    emit(PROBE_FRAME_ZERO, frame, 0, 0, 0);
    scene.frames[frame] = CONTENTS_ZERO;
}

/* As on the real disk, a write takes its data early and a read delivers late. */
void start_transfer(enum disk disk, uint32_t block, uint32_t frame, bool is_write)
{
    static contents_t taken[2];
    emit(PROBE_DISK_START, disk, block, frame, is_write);
    taken[scene.actor] = scene.frames[frame];
    transfers[scene.actor].from = is_write ? &taken[scene.actor] : &scene.blocks[disk][block];
    transfers[scene.actor].to = is_write ? &scene.blocks[disk][block] : &scene.frames[frame];
}

void end_transfer(bool succeeded)
{
    if (succeeded)
        *transfers[scene.actor].to = *transfers[scene.actor].from;
    emit(PROBE_DISK_END, succeeded, 0, 0, 0);
}

void swap_out(uint32_t slot, uint32_t frame)
{
    emit(PROBE_SLOT_TAKE, slot, 0, 0, 0);
    start_transfer(SWAP_DISK, slot, frame, true);
    end_transfer(true);
}

void step(enum step_code code, uint32_t page, uint32_t stored, uint64_t last_loaded)
{
    union step next = {.code = code & 63, .page = page & 1023, .large = stored};
    emit(PROBE_STEP, VM_OK, last_loaded, next.bits, VM_OK);
}

void touch(uint32_t cpu, uint32_t page, bool is_store)
{
    uint64_t pte = scene.ptes[page] | PTE_ACCESSED | (is_store ? PTE_DIRTY : 0);
    uint32_t actor = scene.actor;
    if (page < SCENE_PAGES)
        scene.tlbs[cpu][page] = (struct tlb_entry){true, is_store, pte & PTE_ADDRESS};
    scene.actor = cpu;
    write_pte(page, pte, WRITER_MMU);
    scene.actor = actor;
    if (is_store)
        scene.frames[((pte & PTE_ADDRESS) - PHYSICAL_FRAMES) / PAGE_SIZE] = ++last_contents;
}

void first_fault(uint32_t page, uint32_t frame)
{
    fault(page, false);
    emit(PROBE_FRAME_TAKE, frame, 0, 0, 0);
    zero(frame);
    map_page(page, frame, true);
    leave(HOOK_FAULT, VM_OK);
}
