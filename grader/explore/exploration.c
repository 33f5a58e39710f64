#include "explore/exploration.h"

#include "base/record.h"
#include "report/failure_text.h"

#include <inttypes.h>

const struct field discovery_fields[] = {
    FIELD(discovery, rule, .names = rule_names),
    FIELD(discovery, message),
    FIELD(discovery, location, OPTIONAL),
    FIELD_AS("test", discovery, name),
    FIELD(discovery, steps),
    FIELD(discovery, run),
    FIELD_AS("scenario", discovery, file),
    LIST(discovery, backtrace, OPTIONAL),
    FIELD(discovery, replay, OPTIONAL),
    {0},
};

const struct field exploration_fields[] = {
    VERSION("schema", 1),
    FIELD(exploration, seed),
    FIELD(exploration, runs),
    FIELD(exploration, failed_runs),
    LIST(exploration, findings, .inner = discovery_fields),
    LIST(exploration, policies),
    LIST(exploration, unwritten),
    LIST(exploration, unreached),
    FIELD(exploration, runs_with, .names = trait_names, .required = TRAIT_COUNT),
    FIELD(exploration, facts, .names = fact_names, .required = FACT_COUNT),
    {0},
};

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_list(struct printer *printer, const char *label, const struct strings *list)
{
    OWNED_BUFFER text = {0};
    ARRAY_FOR_EACH (item, list)
        buffer_format(&text, "%s%s", text.size > 0 ? ", " : "", *item);
    if (list->count > 0)
        print_field(printer, label, "%s", text.data);
}

static void print_discovery(struct printer *printer, const struct discovery *finding)
{
    print_prose(printer, INK_RED, "FOUND %s (%u step%s, in run %" PRIu64 ")", finding->name,
                finding->steps, plural(finding->steps), finding->run);
    printer->margin = 2;
    print_prose(printer, INK_PLAIN, "%s", finding->message);
    print_field(printer, "Rule", "%s: %s", rule_names[finding->rule], rule_meanings[finding->rule]);
    print_list(printer, "Stack", &finding->backtrace);
    failure_print_scenario(printer, finding->file);
    if (finding->replay != NULL) {
        print_label(printer, "Replay");
        print(printer, INK_BOLD, "%s", finding->replay);
        print_end(printer);
    }
    printer->margin = 0;
    print_end(printer);
}

static void print_what_was_tried(struct printer *printer, const struct exploration *exploration)
{
    const uint64_t *facts = exploration->facts;
    OWNED_STRINGS traits = {0};
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        if (exploration->runs_with[trait] > 0)
            strings_add(&traits, "%" PRIu64 " with %s", exploration->runs_with[trait],
                        trait_names[trait]);
    print_prose(printer, INK_GREEN,
                "Nothing was found in %" PRIu64 " run%s with the seed %" PRIu64 ".",
                exploration->runs, plural(exploration->runs), exploration->seed);
    print_list(printer, "Runs", &traits);
    print_list(printer, "Policies", &exploration->policies);
    print_field(printer, "In all",
                "%" PRIu64 " faults, %" PRIu64 " evictions, %" PRIu64 " errors and %" PRIu64
                " holds of a thread",
                facts[FACT_FAULTS], facts[FACT_EVICTIONS], facts[FACT_ERRORS], facts[FACT_HOLDS]);
    if (exploration->unreached.count > 0)
        print_prose(printer, INK_PLAIN, "No run reached these lines, so read them once more:");
    ARRAY_FOR_EACH (lines, &exploration->unreached)
        print_prose(printer, INK_PLAIN, "  %s", *lines);
}

void exploration_write_text(const struct exploration *exploration, const struct report_style *style,
                            struct buffer *text)
{
    struct printer printer = {text, .style = style};
    size_t count = exploration->findings.count;
    ARRAY_FOR_EACH (finding, &exploration->findings)
        print_discovery(&printer, finding);
    if (count == 0)
        print_what_was_tried(&printer, exploration);
    else
        print_prose(
            &printer, INK_PLAIN,
            "%zu finding%s. With the seed %" PRIu64 ", %" PRIu64 " of %" PRIu64 " runs failed.%s",
            count, plural(count), exploration->seed, exploration->failed_runs, exploration->runs,
            exploration->findings.items->replay == NULL
                ? " Add --out DIR to save each finding as a test that you can debug."
                : "");
    if (exploration->unwritten.count > 0)
        print_prose(&printer, INK_YELLOW,
                    "Whatever needs a hook that is not written yet was left out.");
    print_list(&printer, "Stubs", &exploration->unwritten);
}

void exploration_free(struct exploration *exploration)
{
    record_free(exploration_fields, exploration);
}
