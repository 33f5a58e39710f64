#include "explain/difference.h"

#include <inttypes.h>
#include <string.h>

/* After the last fault of a run comes one that never happens. */
static struct fault_record fault_at(const fault_list *faults, size_t index)
{
    return index < faults->count ? faults->items[index]
                                 : (struct fault_record){.reference = UINT32_MAX};
}

static bool is_same_fault(struct fault_record own, struct fault_record due)
{
    return own.reference == due.reference && strcmp(own.page, due.page) == 0;
}

/* The difference without its lists. Its reference is UINT64_MAX if there is none. */
static struct difference locate(const struct outcome *own, const struct outcome *expected)
{
    for (size_t i = 0; i < own->faults.count || i < expected->faults.count; i++) {
        struct fault_record left = fault_at(&own->faults, i);
        struct fault_record right = fault_at(&expected->faults, i);
        if (!is_same_fault(left, right) || strcmp(left.victim, right.victim) != 0)
            return (struct difference){
                .frames = own->frames,
                .index = i,
                .reference = left.reference < right.reference ? left.reference : right.reference};
    }
    return (struct difference){.reference = UINT64_MAX};
}

uint64_t difference_reference(const struct outcome *own, const struct outcome *expected)
{
    return locate(own, expected).reference;
}

struct difference difference_make(const struct outcome *own, const struct outcome *expected)
{
    struct difference difference = locate(own, expected);
    strings_add_all(&difference.references, &own->references);
    ARRAY_FOR_EACH (fault, &own->faults)
        ARRAY_PUSH(&difference.faults, *fault);
    ARRAY_FOR_EACH (fault, &expected->faults)
        ARRAY_PUSH(&difference.expected_faults, *fault);
    return difference;
}

bool difference_is_in_victim(const struct difference *difference)
{
    return is_same_fault(fault_at(&difference->faults, difference->index),
                         fault_at(&difference->expected_faults, difference->index));
}

static void describe_victims(struct buffer *text, struct fault_record own, struct fault_record due,
                             const struct boot_config *boot)
{
    buffer_format(text, "the fault on page %s ", own.page);
    if (own.victim[0] == '\0')
        buffer_add_text(text, "evicted nothing");
    else
        buffer_format(text, "evicted page %s", own.victim);
    if (due.victim[0] == '\0')
        buffer_add_text(text, ", but no eviction was due.");
    else
        buffer_format(text, ", but %s%s evicts page %s there.",
                      boot->allocation != ALLOCATION_GLOBAL ? "within the quotas " : "",
                      boot->policy, due.victim);
}

char *difference_describe(const struct difference *difference, const struct boot_config *boot)
{
    struct fault_record own = fault_at(&difference->faults, difference->index);
    struct fault_record due = fault_at(&difference->expected_faults, difference->index);
    struct buffer text = {0};
    /* A test that runs a program of its own has no list of references. */
    if (difference->references.count > 0)
        buffer_format(&text, "At reference %" PRIu64 ", ", difference->reference);
    else
        buffer_format(&text, "At fault %" PRIu64 ", ", difference->index + 1);
    if (difference_is_in_victim(difference))
        describe_victims(&text, own, due, boot);
    else if (boot->allocation != ALLOCATION_GLOBAL && own.reference == due.reference)
        buffer_format(&text,
                      "page %s faulted, but the next fault was due on page %s. Did a process have "
                      "another quota, or was it suspended or resumed at another time?",
                      own.page, due.page);
    else if (own.reference <= due.reference)
        buffer_format(&text,
                      "page %s faulted where no fault was due. Was it unmapped without need, or "
                      "mapped with fewer rights than it may have?",
                      own.page);
    else
        buffer_format(
            &text,
            "page %s did not fault where a fault was due. Was it mapped ahead of need, or "
            "left in memory when it had to go?",
            due.page);
    size_t had = difference->faults.count;
    size_t expected = difference->expected_faults.count;
    if (had != expected)
        buffer_format(&text, " The run had %zu faults, and %zu are due.", had, expected);
    return buffer_take(&text);
}
