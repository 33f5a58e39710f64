#include "explain/frame_table.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

#define OF_PROCESS " of process "

/* One of the two runs, as it is played. */
struct run {
    const fault_list *faults;
    size_t next;
    const char *pages[FRAME_COLUMNS_MAX];
};

/* The columns stay sorted. */
static void add_column(struct frame_table *table, size_t most, uint32_t frame)
{
    size_t place = 0;
    while (place < table->column_count && table->columns[place] < frame)
        place++;
    if (table->column_count == most ||
        (place < table->column_count && table->columns[place] == frame))
        return;
    memmove(&table->columns[place + 1], &table->columns[place],
            (table->column_count++ - place) * sizeof frame);
    table->columns[place] = frame;
}

/* The frames of the faults that differ come first, then those of the faults before them. */
static void choose_columns(struct frame_table *table, const struct difference *difference,
                           const struct run *runs, size_t most)
{
    for (size_t back = 0; back <= difference->index && back < most; back++) {
        size_t index = difference->index - back;
        for (const struct run *run = runs; run < runs + SIDES; run++)
            if (index < run->faults->count && run->faults->items[index].frame < difference->frames)
                add_column(table, most, run->faults->items[index].frame);
    }
    for (uint32_t frame = 0; frame < difference->frames && table->column_count < most; frame++)
        add_column(table, most, frame);
}

static void set_page(struct frame_table *table, char page[PAGE_NAME_SIZE], const char *name)
{
    const char *process = strstr(name, OF_PROCESS);
    table->has_processes |= process != NULL;
    if (process == NULL)
        snprintf(page, PAGE_NAME_SIZE, "%s", name);
    else
        snprintf(page, PAGE_NAME_SIZE, "%.*s@%s", (int)(process - name), name,
                 process + strlen(OF_PROCESS));
}

/* Plays the run's faults up to this reference. Returns the last one at it, or NULL. */
static const struct fault_record *advance(const struct frame_table *table, struct run *run,
                                          uint64_t reference)
{
    const struct fault_record *last = NULL;
    while (run->next < run->faults->count && run->faults->items[run->next].reference <= reference) {
        const struct fault_record *fault = &run->faults->items[run->next++];
        for (size_t column = 0; column < table->column_count; column++) {
            if (table->columns[column] == fault->frame)
                run->pages[column] = fault->page;
            else if (strcmp(fault->victim, or_empty(run->pages[column])) == 0)
                run->pages[column] = NULL;
        }
        if (fault->reference == reference && (last == NULL || last->victim[0] == '\0'))
            last = fault;
    }
    return last;
}

static void add_row(struct frame_table *table, const struct difference *difference,
                    struct run *runs, uint64_t reference)
{
    const char *text = difference->references.items[reference - 1];
    struct frame_row *row = &table->rows[table->row_count++];
    *row = (struct frame_row){reference, .is_store = text_ends_with(text, STORE_MARK),
                              .is_first = reference == difference->reference};
    OWNED char *page =
        format_string("%.*s", (int)(strlen(text) - row->is_store * strlen(STORE_MARK)), text);
    set_page(table, row->page, page);
    const struct fault_record *faults[] = {advance(table, &runs[0], reference),
                                           advance(table, &runs[1], reference)};
    for (size_t i = 0; i < SIDES; i++) {
        struct frame_side *side = &row->sides[i];
        side->faults = faults[i] != NULL;
        set_page(table, side->victim, faults[i] != NULL ? faults[i]->victim : "");
        for (size_t column = 0; column < table->column_count; column++) {
            struct frame_cell *cell = &side->cells[column];
            /* Before the mark both have the same pages, in whichever frames. */
            cell->differs =
                reference >= difference->reference &&
                strcmp(or_empty(runs[0].pages[column]), or_empty(runs[1].pages[column])) != 0;
            cell->is_new = faults[i] != NULL && faults[i]->frame == table->columns[column];
            set_page(table, cell->page, or_empty(runs[i].pages[column]));
        }
    }
}

struct frame_table frame_table(const struct difference *difference, struct frame_window window)
{
    struct frame_table table = {0};
    struct run runs[SIDES] = {{.faults = &difference->faults},
                              {.faults = &difference->expected_faults}};
    uint64_t marked = difference->reference;
    uint64_t count = difference->references.count;
    if (marked == 0 || marked > count)
        return table;
    choose_columns(&table, difference, runs, window.columns);
    for (uint64_t reference = marked > window.before ? marked - window.before : 1;
         reference <= marked + window.after && reference <= count; reference++)
        add_row(&table, difference, runs, reference);
    return table;
}
