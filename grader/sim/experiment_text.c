/* The frame table, the list of faults and the fault curve. */
#include "explain/words.h"
#include "sim/experiment.h"

#include <inttypes.h>
#include <string.h>

enum { LINE_WIDTH = 80, HEADING_WIDTH = 9, BAR_WIDTH = 30, COUNT_WIDTH = 9 };

struct table {
    const struct trace *trace;
    const struct paging_run *run;
    int cell_width;
};

/* The rows from 0 up are the frames. */
enum { ROW_FAULT = -1, ROW_VICTIM = -2, ROW_REFERENCE = -3 };

static const char *page_at(const struct trace *trace, size_t reference)
{
    return trace->labels.items[REFERENCE_PAGE(trace->references.items[reference])];
}

static const char *page_in_frame(const struct table *table, uint32_t frame, size_t reference)
{
    const char *page = ".";
    ARRAY_FOR_EACH (fault, &table->run->faults)
        if (fault->frame == frame && fault->reference <= reference)
            page = page_at(table->trace, fault->reference);
    return page;
}

static const char *cell(const struct table *table, int row, size_t reference)
{
    if (row >= 0)
        return page_in_frame(table, (uint32_t)row, reference);
    if (row == ROW_REFERENCE)
        return page_at(table->trace, reference);
    ARRAY_FOR_EACH (fault, &table->run->faults) {
        if (fault->reference == reference && row == ROW_FAULT)
            return "*";
        if (fault->reference == reference && fault->victim != PAGE_NONE)
            return table->trace->labels.items[fault->victim];
    }
    return "";
}

static void write_row(const struct table *table, const char *heading, int row, size_t first,
                      size_t end, struct buffer *text)
{
    OWNED_BUFFER line = {0};
    buffer_format(&line, "%-*s", HEADING_WIDTH, heading);
    for (size_t i = first; i < end; i++) {
        bool is_store = row == ROW_REFERENCE && table->trace->references.items[i] & REFERENCE_STORE;
        buffer_format(&line, "%*s%c", table->cell_width - 1, cell(table, row, i),
                      is_store ? 'w' : ' ');
    }
    while (line.data[line.size - 1] == ' ')
        line.size--;
    buffer_format(text, "%.*s\n", (int)line.size, line.data);
}

/* A table that is wider than a terminal goes on in further blocks. */
static void write_table(const struct trace *trace, const struct paging_run *run,
                        struct buffer *text)
{
    struct table table = {trace, run, .cell_width = 1};
    ARRAY_FOR_EACH (label, &trace->labels)
        if ((int)strlen(*label) + 2 > table.cell_width)
            table.cell_width = (int)strlen(*label) + 2;
    size_t count = trace->count;
    size_t columns = (size_t)((LINE_WIDTH - HEADING_WIDTH) / table.cell_width);
    for (size_t first = 0; first < count; first += columns) {
        size_t end = first + columns < count ? first + columns : count;
        write_row(&table, "reference", ROW_REFERENCE, first, end, text);
        for (int frame = 0; frame < (int)run->frames; frame++) {
            OWNED char *heading = format_string("frame %d", frame);
            write_row(&table, heading, frame, first, end, text);
        }
        write_row(&table, "fault", ROW_FAULT, first, end, text);
        write_row(&table, "victim", ROW_VICTIM, first, end, text);
        buffer_add_text(text, "\n");
    }
}

static void write_faults(const struct trace *trace, const struct paging_run *run,
                         struct buffer *text)
{
    buffer_format(text, "%9s  %12s  %5s  %12s\n", "reference", "page", "frame", "victim");
    ARRAY_FOR_EACH (fault, &run->faults)
        buffer_format(text, "%9u  %12s  %5u  %12s\n", fault->reference + 1,
                      page_at(trace, fault->reference), fault->frame,
                      fault->victim != PAGE_NONE ? trace->labels.items[fault->victim] : "-");
    buffer_add_text(text, "\n");
}

static void write_curve(const struct experiment *experiment, struct buffer *text)
{
    uint64_t most = 1;
    ARRAY_FOR_EACH (run, &experiment->runs)
        most = run->counts.faults > most ? run->counts.faults : most;
    buffer_format(text, "%6s %10s %10s %10s\n", "frames", "writebacks", "faults", "opt");
    ARRAY_FOR_EACH (run, &experiment->runs) {
        buffer_format(text, "%6u %10" PRIu64 " %10" PRIu64 " %10" PRIu64 "  ", run->frames,
                      run->counts.writebacks, run->counts.faults, run->opt_faults);
        for (uint64_t mark = 0; mark * most < run->counts.faults * BAR_WIDTH; mark++)
            buffer_add_text(text, mark * most < run->opt_faults * BAR_WIDTH ? "#" : "+");
        if (experiment_is_anomaly(experiment, run))
            buffer_add_text(text, " anomaly");
        buffer_add_text(text, "\n");
    }
    buffer_add_text(text, "\n# faults that OPT has too, + faults beyond those\n");
}

static void write_one(const struct experiment *experiment, struct buffer *text)
{
    const struct trace *trace = experiment->trace;
    const struct paging_run *run = experiment->runs.items;
    buffer_format(text, "%s: %s to %s", experiment->settings.boot.policy,
                  words_amount(trace->count, "reference").text,
                  words_amount(trace->labels.count, "page").text);
    if (experiment_is_curve(experiment)) {
        buffer_add_text(text, "\n\n");
        write_curve(experiment, text);
        return;
    }
    buffer_format(text, " in %s\n\n", words_amount(run->frames, "frame").text);
    if (experiment->lists_faults)
        write_faults(trace, run, text);
    else if (experiment_has_table(experiment))
        write_table(trace, run, text);
    buffer_format(text, "%s, %s", words_amount(run->counts.faults, "fault").text,
                  words_amount(run->counts.writebacks, "writeback").text);
    if (!experiment_is_opt(experiment))
        buffer_format(text, "; OPT has %s", words_amount(run->opt_faults, "fault").text);
    buffer_add_text(text, "\n");
}

static int column_width(const struct experiment *experiment)
{
    int name = (int)strlen(experiment->settings.boot.policy);
    return name > COUNT_WIDTH ? name : COUNT_WIDTH;
}

static void write_side_by_side(const experiment_list *experiments, struct buffer *text)
{
    const struct experiment *first = experiments->items;
    bool has_anomaly = false;
    buffer_format(text, "Faults in %s to %s\n\nframes",
                  words_amount(first->trace->count, "reference").text,
                  words_amount(first->trace->labels.count, "page").text);
    ARRAY_FOR_EACH (experiment, experiments)
        if (!experiment_is_opt(experiment))
            buffer_format(text, " %*s ", column_width(experiment),
                          experiment->settings.boot.policy);
    buffer_format(text, " %*s\n", COUNT_WIDTH, "opt");
    for (size_t i = 0; i < first->runs.count; i++) {
        buffer_format(text, "%6u", first->runs.items[i].frames);
        ARRAY_FOR_EACH (experiment, experiments) {
            const struct paging_run *run = &experiment->runs.items[i];
            has_anomaly |= experiment_is_anomaly(experiment, run);
            if (!experiment_is_opt(experiment))
                buffer_format(text, " %*" PRIu64 "%c", column_width(experiment), run->counts.faults,
                              experiment_is_anomaly(experiment, run) ? '!' : ' ');
        }
        buffer_format(text, " %*" PRIu64 "\n", COUNT_WIDTH, first->runs.items[i].opt_faults);
    }
    if (has_anomaly)
        buffer_add_text(text, "\n! Belady's anomaly\n");
}

void experiments_write_text(const experiment_list *experiments, struct buffer *text)
{
    if (experiments->items->trace->reading != NULL)
        buffer_format(text, "Read as: %s\n", experiments->items->trace->reading);
    ARRAY_FOR_EACH (experiment, experiments) {
        if (experiments->count == 1 || experiment_keeps_faults(experiment))
            write_one(experiment, text);
        if (experiments->count > 1 && experiment_keeps_faults(experiment))
            buffer_add_text(text, "\n");
    }
    if (experiments->count > 1)
        write_side_by_side(experiments, text);
}
