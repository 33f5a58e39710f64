#include "trace/trace.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool flush(struct trace *trace, struct error *error)
{
    size_t count = TAKE(trace->references.count);
    trace->spool = trace->spool > 0 ? trace->spool : spool_create(error);
    return trace->spool > 0 &&
           spool_write(trace->spool, trace->count - count, trace->references.items, count, error);
}

bool trace_add(struct trace *trace, reference_t reference, struct error *error)
{
    if (trace->count == TRACE_REFERENCES_MAX)
        return fail(error, BLAME_INPUT, "more than the limit of %zu references",
                    TRACE_REFERENCES_MAX);
    if (trace->references.count == SPOOL_BLOCK && !flush(trace, error))
        return false;
    ARRAY_PUSH(&trace->references, reference);
    trace->count++;
    return true;
}

bool trace_finish(struct trace *trace, struct error *error)
{
    return trace->spool == 0 || flush(trace, error);
}

size_t trace_block(const struct trace *trace, size_t first, reference_t *block, struct error *error)
{
    size_t count = trace->count - first < SPOOL_BLOCK ? trace->count - first : SPOOL_BLOCK;
    if (trace->spool > 0)
        return spool_read(trace->spool, first, block, count, error) ? count : 0;
    memcpy(block, trace->references.items + first, count * sizeof *block);
    return count;
}

void trace_free(struct trace *trace)
{
    if (trace->spool > 0)
        close(trace->spool);
    free(trace->references.items);
    free(trace->reading);
    strings_free(&trace->labels);
    *trace = (struct trace){0};
}
