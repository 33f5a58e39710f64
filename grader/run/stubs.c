#include "run/stubs.h"

#include "build/policy_names.h"
#include "suite/dropping.h"

static void add_copy(struct submission *kept, const struct source_file *stub)
{
    struct source_file file = {.name = copy_string(stub->name)};
    buffer_add_text(&file.text, buffer_text(&stub->text));
    ARRAY_PUSH(&kept->files, file);
}

static bool is_due(const struct suite *suite, const struct shorter_stub *stub)
{
    bool has_one = stub->with_any.count == 0;
    ARRAY_FOR_EACH (name, &stub->with_any)
        has_one |= !part_is_gone(suite, *name);
    ARRAY_FOR_EACH (name, &stub->without_all)
        if (!part_is_gone(suite, *name))
            return false;
    return has_one;
}

struct submission stubs_narrow(const struct provided *provided, const struct suite *suite)
{
    const struct submission *lists[] = {&provided->stubs, &provided->optional_stubs};
    struct submission kept = {0};
    ARRAY_FOR_EACH (shorter, &suite->parts->shorter_stubs) {
        const struct source_file *stub = submission_find(&provided->shorter_stubs, shorter->file);
        if (stub != NULL && is_due(suite, shorter))
            add_copy(&kept, stub);
    }
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        ARRAY_FOR_EACH (stub, &lists[i]->files)
            if (submission_find(&kept, stub->name) == NULL &&
                !stub_is_gone(suite, stub->name, policy_is_in(stub, NULL)))
                add_copy(&kept, stub);
    submission_sort(&kept);
    return kept;
}
