#include "machine/journal.h"

#define PER_PAGE (PAGE_SIZE / sizeof(struct journal_record))

void journal_read(struct bochs *bochs, const struct journal_reader *reader, uint64_t *next)
{
    struct journal_record page[PER_PAGE];
    for (uint64_t first = *next; reader->take != NULL && *next - first < JOURNAL_RECORDS; ++*next) {
        uint64_t index = *next % JOURNAL_RECORDS;
        if ((*next == first || index % PER_PAGE == 0) &&
            !bochs_read_page(bochs, PHYSICAL_JOURNAL + index / PER_PAGE * PAGE_SIZE, page))
            return;
        struct journal_record record = page[index % PER_PAGE];
        if ((record.kind & JOURNAL_LAP) != (*next / JOURNAL_RECORDS % 2 == 0 ? JOURNAL_LAP : 0))
            return;
        record.kind &= JOURNAL_LAP - 1;
        reader->take(reader->context, &record);
    }
}
