/* A reference string, with its pages numbered in the order of their first use. */
#pragma once

#include "trace/paging.h"
#include "trace/spool.h"

/* Input past one of these is refused. */
#define TRACE_BYTES_MAX ((size_t)8 << 30) /* unpacked */
#define TRACE_REFERENCES_MAX ((size_t)1000 * 1000 * 1000)
#define TRACE_PAGES_MAX ((size_t)16 * 1000 * 1000) /* different ones */

/* A zeroed trace is empty. */
struct trace {
    size_t count;
    ARRAY(reference_t) references; /* all of them, unless there are more than SPOOL_BLOCK */
    int spool;                     /* which then has them; or 0 */
    struct strings labels; /* each page for the user: "7", "A3", or "0x4001" from an address */
    char *reading;         /* how a file was read, in words; or NULL */
};

#define OWNED_TRACE __attribute__((cleanup(trace_free))) struct trace

/* Once all are added, call trace_finish. */
bool trace_add(struct trace *trace, reference_t reference, struct error *error);
bool trace_finish(struct trace *trace, struct error *error);

/* Copies the up to SPOOL_BLOCK references from `first` on. Returns their number, or 0 on failure.
 */
size_t trace_block(const struct trace *trace, size_t first, reference_t *block,
                   struct error *error);

void trace_free(struct trace *trace);
