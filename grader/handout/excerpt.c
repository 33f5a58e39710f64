#include "handout/excerpt.h"

#include "base/counts.h"
#include "base/pattern.h"
#include "base/text.h"
#include "suite/dropping.h"

#include <stdlib.h>

/* "a|b" holds if either part is kept. */
static bool is_kept(const struct suite *suite, const char *condition)
{
    OWNED char *names = copy_string(condition);
    for (char *rest = names; rest != NULL;)
        if (!part_is_gone(suite, strsep(&rest, "|")))
            return true;
    return false;
}

/* `what` is "public", "hidden" or "all", and maybe the name of one part. */
static points_t points_of(const struct suite *suite, const char *what)
{
    const char *name = strchr(what, ' ');
    points_t sum = 0;
    ARRAY_FOR_EACH (part, &suite->rubric.parts)
        if (!part->dropped && (name == NULL || strcmp(name + 1, part->name) == 0))
            sum += (what[0] != 'h' ? part->public_points : 0) +
                   (what[0] != 'p' ? part->hidden_points : 0);
    return sum;
}

/* A heading takes its section along, and any other line the indented ones after it. */
static const char *skip_block(const char *line)
{
    size_t level = strspn(line, "#");
    const char *next = line;
    do
        next = strchrnul(next, '\n') + (strchr(next, '\n') != NULL);
    while (*next != '\0' && (level > 0 ? *next != '#' || strspn(next, "#") > level : *next == ' '));
    return next;
}

static char *cut_lines(const char *page, const struct suite *suite)
{
    static struct pattern mark = {.expression = "^(.*[^ ]) *<!--only ([^ >]+)-->\n?$"};
    OWNED_BUFFER text = {0};
    while (*page != '\0') {
        OWNED char *line = format_string("%.*s", (int)strcspn(page, "\n") + 1, page);
        OWNED_STRINGS parts = {0};
        bool is_marked = pattern_match(&mark, line, &parts);
        bool stays = !is_marked || is_kept(suite, parts.items[2]);
        if (stays)
            buffer_format(&text, is_marked ? "%s\n" : "%s", is_marked ? parts.items[1] : line);
        page = stays ? page + strlen(line) : skip_block(page);
    }
    return buffer_take(&text);
}

static char *cut_spans(const char *page, const struct suite *suite, struct error *error)
{
    OWNED_BUFFER text = {0};
    int depth = 0;
    int cut_at = 0; /* the depth of the outermost span that is left out */
    for (const char *mark;
         depth >= 0 && (mark = strstr(page, "<!--")) != NULL && strstr(mark, "-->") != NULL;) {
        const char *words = mark + strlen("<!--");
        OWNED char *inside = format_string("%.*s", (int)(strstr(mark, "-->") - words), words);
        buffer_add(&text, page, cut_at == 0 ? (size_t)(mark - page) : 0);
        page = strstr(mark, "-->") + strlen("-->");
        if (text_starts_with(inside, "if ")) {
            depth++;
            cut_at = cut_at == 0 && !is_kept(suite, inside + strlen("if ")) ? depth : cut_at;
        } else if (strcmp(inside, "end") == 0) {
            cut_at = cut_at == depth-- ? 0 : cut_at;
        } else if (text_starts_with(inside, "points ") && cut_at == 0) {
            buffer_format(&text, POINTS, IN_POINTS(points_of(suite, inside + strlen("points "))));
            page += strspn(page, "0123456789");
        }
    }
    buffer_add_text(&text, page);
    return depth == 0 ||
                   fail(error, BLAME_INPUT, "its marks <!--if--> and <!--end--> do not pair up")
               ? buffer_take(&text)
               : NULL;
}

/* The parts that are left count from 1 again: in headings, in links and in "part 4". */
static char *renumber(const char *page)
{
    static const char *const leads[] = {"\n### ", "| [", "](#", "part ", "Part ", "part\n"};
    OWNED_COUNTS numbers = {0};
    OWNED_BUFFER text = {0};
    for (const char *next = page; (next = strstr(next, leads[0])) != NULL;) {
        next += strlen(leads[0]);
        OWNED char *number = format_string("%.*s", (int)strspn(next, "0123456789"), next);
        if (number[0] != '\0')
            counts_add(&numbers, number, numbers.all.count + 1);
    }
    while (*page != '\0') {
        OWNED char *number = format_string("%.*s", (int)strspn(page, "0123456789"), page);
        bool is_of_part = false;
        for (size_t i = 0; number[0] != '\0' && i < COUNT_OF(leads); i++)
            is_of_part |=
                text_ends_with(buffer_text(&text), leads[i]) && counts_of(&numbers, number) > 0;
        if (is_of_part)
            buffer_format(&text, "%zu", counts_of(&numbers, number));
        else
            buffer_add(&text, page, 1);
        page += is_of_part ? strlen(number) : 1;
    }
    return buffer_take(&text);
}

char *excerpt_make(const char *page, const struct suite *suite, struct error *error)
{
    OWNED char *lines = cut_lines(page, suite);
    OWNED char *spans = cut_spans(lines, suite, error);
    return spans != NULL ? renumber(spans) : NULL;
}
