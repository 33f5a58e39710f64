/* Reference strings: typed on the command line, or read from a trace file. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "trace/paging.h"

/* Input past one of these is refused. */
#define TRACE_BYTES_MAX ((size_t)2 << 30)
#define TRACE_REFERENCES_MAX ((size_t)128 * 1000 * 1000)
#define TRACE_PAGES_MAX ((size_t)16 * 1000 * 1000) /* different ones */

struct trace {
    ARRAY(reference_t) references;
    struct strings labels; /* each page for the user: "7", "A", or "0x4001" from an address */
};

/* Pages are numbers or letters, split by spaces, commas or lines; "2w" is a store to page 2. */
bool trace_parse_refs(const char *text, struct trace *trace, struct error *error);

/*
 * Valgrind lackey output, "hexaddr R|W" lines, or what trace_parse_refs reads, in any encoding that
 * text_decode knows. The first reference fixes the form, and whether pages are numbers or letters,
 * so that a damaged line is an error and never more pages. "#" starts a comment. An address stands
 * for the 4 KiB page of its first byte. On failure `trace` is left empty.
 */
bool trace_parse(const char *name, const char *bytes, size_t size, struct trace *trace,
                 struct error *error);
bool trace_read(const char *path, struct trace *trace, struct error *error);

void trace_free(struct trace *trace);
