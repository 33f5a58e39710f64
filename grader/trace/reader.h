/* Reads reference strings and trace files. On failure the trace is left empty. */
#pragma once

#include "trace/form.h"
#include "trace/trace.h"

/* As typed: "7 0 2w", "A B" or "A0 A1"; or addresses, if the options say so. */
bool trace_parse_refs(const char *text, struct trace_options options, struct trace *trace,
                      struct error *error);

/* A file in any of the forms of docs/simulator.md. The path "-" is standard input. */
bool trace_read(const char *path, struct trace_options options, struct trace *trace,
                struct error *error);
bool trace_parse(const char *name, const char *bytes, size_t size, struct trace_options options,
                 struct trace *trace, struct error *error);
