#include "machine/window.h"

#include <string.h>

/* The words of a page. */
enum { WORD_NUMBER, WORD_ADDRESS, WORD_PROCESS, WORD_WRITABLE, WORD_PTE, WORD_TLB, WORD_NAME = 12 };
#define PAGE_WORDS 16

static uint64_t read_tlb(struct bochs *bochs, uint32_t cpu, uint64_t address, bool may_be_code)
{
    if (cpu >= bochs->cpus)
        return 0;
    struct tlb_entry entry = bochs_tlb(bochs, cpu, address, may_be_code);
    return entry.valid ? entry.physical | PTE_PRESENT | (entry.writable ? PTE_WRITABLE : 0) : 0;
}

static uint64_t trigger_word(const struct script_calls *calls, uint64_t index)
{
    const struct trigger *trigger = &calls->trigger;
    const int64_t words[] = {calls->has_trigger ? (int64_t)trigger->kind : TRIGGER_NONE,
                             trigger->culprit.cpu,
                             trigger->page,
                             trigger->frame,
                             trigger->is_write,
                             trigger->result,
                             trigger->line,
                             (int64_t)trigger->reference,
                             (int64_t)trigger->tick,
                             (int64_t)trigger->hook_began};
    return index < COUNT_OF(words) ? (uint64_t)words[index] : 0;
}

static uint64_t read_entry(struct bochs *bochs, uint64_t table, uint64_t index)
{
    return bochs_read_word(bochs, PHYSICAL_PAGE_TABLES + table * PAGE_SIZE +
                                      index % TABLE_ENTRIES * sizeof(uint64_t));
}

/* A page in a superpage gets the large entry with its own frame, as pte_read gives it. */
static uint64_t read_pte(struct bochs *bochs, const struct page_place *page)
{
    uint64_t number = page->address / PAGE_SIZE;
    uint64_t large = 0;
    if (page->flags & MAP_LARGE)
        large = read_entry(bochs, DIRECTORY_OF_SPACE(page->space), number / TABLE_ENTRIES);
    return large & PTE_LARGE ? large + number % TABLE_ENTRIES * PAGE_SIZE
                             : read_entry(bochs, page->mapping, number);
}

/* A CPU that has another address space loaded holds no entry of the page. */
static uint64_t page_word(const struct script_calls *calls, struct bochs *bochs, uint64_t index)
{
    const struct prompter *prompter = &calls->job->prompter;
    struct page_place page;
    uint32_t word = index % PAGE_WORDS;
    uint64_t value = 0;
    if (prompter->find_page == NULL ||
        !prompter->find_page(prompter->context, index / PAGE_WORDS, &page))
        return word == WORD_NUMBER || word == WORD_PROCESS ? (uint64_t)TRIGGER_NONE : 0;
    if (word < WORD_PTE)
        return (uint64_t[]){page.number, page.address, page.space,
                            (page.flags & MAP_WRITABLE) != 0}[word];
    if (word == WORD_PTE)
        return read_pte(bochs, &page);
    if (word < WORD_NAME) {
        value = read_tlb(bochs, word - WORD_TLB, page.address, page.flags & MAP_EXECUTABLE);
        return value != 0 && bochs_root_table(bochs, word - WORD_TLB) == page.root ? value : 0;
    }
    if (word - WORD_NAME < sizeof page.name / sizeof value)
        memcpy(&value, page.name + (word - WORD_NAME) * sizeof value, sizeof value);
    return value;
}

bool window_read(const struct script_calls *calls, struct bochs *bochs, uint64_t address,
                 uint8_t *bytes, size_t size)
{
    uint32_t region = (uint32_t)(address >> REGION_SHIFT);
    uint64_t offset = address - ((uint64_t)region << REGION_SHIFT);
    uint64_t word = 0;
    if (region < REGION_TLB || region > REGION_ZEROS ||
        (region >= REGION_TRIGGER && calls->job == NULL))
        return false;
    for (size_t i = 0; i < size; i++, offset++) {
        if (i > 0 && offset % sizeof word != 0)
            word >>= 8;
        else if (region < REGION_TRIGGER)
            word = read_tlb(bochs, region - REGION_TLB, offset, true);
        else if (region == REGION_TRIGGER)
            word = trigger_word(calls, offset / sizeof word) >> offset % sizeof word * 8;
        else if (region == REGION_PAGE)
            word = page_word(calls, bochs, offset / sizeof word) >> offset % sizeof word * 8;
        bytes[i] = (uint8_t)word;
    }
    return true;
}
