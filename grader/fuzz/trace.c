/* Trace files and --refs, in every encoding. */
#include "fuzz/fuzz.h"
#include "trace/reader.h"

static void check(bool was_read, struct trace *trace, const struct error *error)
{
    if (!was_read)
        check_refusal(error);
    ARRAY_FOR_EACH (reference, &trace->references)
        assert(REFERENCE_PAGE(*reference) < trace->labels.count);
    trace_free(trace);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    OWNED char *text = input_as_text(data, size);
    struct trace trace = {0};
    struct error error = {0};
    check(trace_parse("input", (const char *)data, size, (struct trace_options){0}, &trace, &error),
          &trace, &error);
    check(trace_parse_refs(text, (struct trace_options){0}, &trace, &error), &trace, &error);
    return 0;
}
