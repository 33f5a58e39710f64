#include "cli/term_options.h"

#include "base/pattern.h"

#include <math.h>
#include <stdlib.h>

/* In the hour that clocks show twice, a deadline is the later of the two. */
static bool read_deadline(const char *flag, const char *text, time_t *time, struct error *error)
{
    *time = text != NULL ? instant_read_plain(text).latest : 0;
    return text == NULL || *time != 0 ||
           fail(error, BLAME_INPUT, "--%s must be a time such as \"2026-11-02 23:59\", not \"%s\"",
                flag, text);
}

static bool read_rate(const char *text, struct terms *terms, struct error *error)
{
    static struct pattern rate = {
        .expression = "^([0-9]{1,3})([.,]([0-9]{1,2}))? *%( *(/|per) *(d|day|(h|hour)))?$"};
    OWNED_STRINGS parts = {0};
    terms->period = DAY;
    if (text == NULL)
        return true;
    if (pattern_match(&rate, text, &parts)) {
        OWNED char *percent = format_string("%s.%s", parts.items[1], parts.items[3]);
        terms->rate = llround(strtod(percent, NULL) * 100);
        terms->period = parts.items[7][0] != '\0' ? HOUR : DAY;
    }
    return (parts.count > 0 && terms->rate <= 10000) ||
           fail(error, BLAME_INPUT,
                "--late-penalty must be up to 100%%, as in 10%%/day or 0.5%%/hour, not \"%s\"",
                text);
}

static bool read_limits(const struct arguments *arguments, struct terms *terms, struct error *error)
{
    const char *grace = option_text(arguments, "grace");
    const char *cutoff = option_text(arguments, "cutoff");
    if (grace != NULL && !duration_read(grace, &terms->grace))
        return fail(error, BLAME_INPUT,
                    "--grace must be a length such as 15m, 2h or 1d, not \"%s\"", grace);
    if (cutoff != NULL && duration_read(cutoff, &terms->cutoff_after)) {
        terms->cutoff_after += terms->cutoff_after == 0; /* 0 stands for none */
        return true;
    }
    return read_deadline("cutoff", cutoff, &terms->cutoff, error) &&
           (terms->cutoff == 0 || terms->cutoff >= terms->due ||
            fail(error, BLAME_INPUT, "--cutoff lies before --due"));
}

bool term_options_read(const struct arguments *arguments, struct terms *terms, char **zone,
                       struct roster *roster, struct error *error)
{
    static const char *const need_deadline[] = {"late-penalty", "grace", "cutoff"};
    const char *path = option_text(arguments, "roster");
    uint32_t which = 0;
    if (!instant_set_zone(option_text(arguments, "timezone"), zone, error) ||
        !read_deadline("due", option_text(arguments, "due"), &terms->due, error) ||
        !read_rate(option_text(arguments, "late-penalty"), terms, error) ||
        !read_limits(arguments, terms, error) ||
        !option_choice(arguments, "attempts", (const char *const[]){"last", "best", NULL}, &which,
                       error) ||
        (path != NULL && !roster_read(path, terms->due, roster, error)))
        return false;
    terms->zone = *zone;
    terms->takes_best = which == 1;
    terms->are_set = path != NULL || terms->due != 0;
    OWNED char *deadlines = terms_describe(terms, roster);
    for (size_t i = 0; i < COUNT_OF(need_deadline); i++)
        if (deadlines == NULL && option_text(arguments, need_deadline[i]) != NULL)
            return fail(error, BLAME_INPUT, "--%s needs --due", need_deadline[i]);
    return true;
}
