/* A trace's text in pieces of whole lines: unpacked, and as text_decode leaves it. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

struct trace_source {
    struct archive *archive;
    const char *packing; /* such as "gzip", or NULL */
    struct buffer piece; /* empty at the end */
    struct buffer rest;
    size_t bytes;
    bool has_ended;
};

#define OWNED_TRACE_SOURCE __attribute__((cleanup(trace_source_close))) struct trace_source

/* From the descriptor, or if that is -1 from the bytes. The first piece is then there. */
bool trace_source_open(struct trace_source *source, int descriptor, const char *bytes, size_t size,
                       struct error *error);
bool trace_source_next(struct trace_source *source, struct error *error);
void trace_source_close(struct trace_source *source);
