#include "run/stubs.h"

#include "suite/parts.h"

static void add_until(struct submission *kept, const char *name, const char *head, const char *text,
                      const char *end)
{
    struct source_file file = {.name = copy_string(name)};
    const char *cut = end != NULL ? strstr(text, end) : NULL;
    buffer_add_text(&file.text, head);
    buffer_add(&file.text, text, cut != NULL ? (size_t)(cut - text) : strlen(text));
    ARRAY_PUSH(&kept->files, file);
}

/* FIFO needs neither ticks nor a frame's bits. Other policies need vm_tick, also with no quotas. */
struct submission stubs_narrow(const struct provided *provided, const struct rubric *rubric)
{
    struct submission kept = {0};
    bool has_only_fifo = part_is_gone(rubric, "policies") && part_is_gone(rubric, "own");
    ARRAY_FOR_EACH (stub, &provided->stubs.files) {
        const char *text = buffer_text(&stub->text);
        bool is_bits = strcmp(stub->name, "frame_bits.c") == 0;
        if (!stub_is_gone(rubric, stub->name))
            add_until(&kept, stub->name, "", text,
                      is_bits && has_only_fifo ? "\nbool frame_is_accessed" : NULL);
        else if (strcmp(stub->name, "allocation.c") == 0 && !has_only_fifo)
            add_until(&kept, "tick.c", "/* Ticks. The contract is in mm/hooks.h. */",
                      strchrnul(text, '\n'), "\nvoid vm_space_created");
    }
    ARRAY_FOR_EACH (stub, &provided->optional_stubs.files)
        if (!stub_is_gone(rubric, stub->name))
            add_until(&kept, stub->name, "", buffer_text(&stub->text), NULL);
    return kept;
}
