/*
 * USER-ASSIGNMENT - NAME - Mon D, YYYY HMM PM: a folder for each attempt, or flat with " - FILE".
 * Some institutions have USER-ASSIGNMENT - NUMBER_NAME_TIME_FILE instead.
 */
#include "base/pattern.h"
#include "course/platforms/platform.h"
#include "course/tables/csv.h"

#include <string.h>

/* The time has no colon, which Windows does not allow in a file's name. */
static struct span read_time(const char *text)
{
    static struct pattern clock = {
        .expression = "^(.*[0-9]),? ([0-9]{1,2})[:_.h]?([0-9]{2})[^a-z0-9]*([ap]\\.? ?m\\.?)?$"};
    OWNED_STRINGS parts = {0};
    if (!pattern_match(&clock, text, &parts))
        return SPAN_UNREADABLE;
    OWNED char *plain =
        format_string("%s %s:%s%s", parts.items[1], parts.items[2], parts.items[3], parts.items[4]);
    struct span time = instant_read_plain(plain);
    return time.latest != 0 ? time : SPAN_UNREADABLE;
}

/* The first time in `text` counts, because what follows it is the student's choice. */
static void add_label(label_list *labels, const struct node *node, const char *id, char *text)
{
    static struct pattern dashed = {.expression =
                                        "^ - (([^-_]*[0-9]{4}|[0-9]{4}-..-..)[^-]*)( - (.+))?$"};
    static struct pattern underscored = {.expression =
                                             "^_(([^_]*[0-9]{4}|[0-9]{4}-..-..) [^_]+)(_(.+))?$"};
    for (char *end = text + 1; *end != '\0'; end++) {
        OWNED_STRINGS parts = {0};
        bool has_number = *end == '_';
        if ((*end != ' ' && !has_number) ||
            !pattern_match(has_number ? &underscored : &dashed, end, &parts))
            continue;
        *end = '\0';
        char *bar = has_number ? strrchr(text, '_') : NULL;
        struct label *label =
            labels_add(labels, node, bar != NULL ? bar + 1 : text, id, parts.items[4]);
        label->number = bar != NULL ? format_string("%.*s", (int)(bar - text), text) : NULL;
        label->time = read_time(parts.items[1]);
        return;
    }
}

static void read_folder(const struct node *folder, label_list *labels)
{
    static struct pattern start = {.expression = "^([0-9]+)-[0-9]+ - (.+)$"};
    ARRAY_FOR_EACH (child, &folder->children) {
        OWNED_STRINGS parts = {0};
        if (pattern_match(&start, (*child)->name, &parts))
            add_label(labels, *child, parts.items[1], parts.items[2]);
    }
}

/* It takes the institution's id or the login. */
static void add_row(struct buffer *table, const char *title, const struct row *row,
                    const struct ids *ids)
{
    if (table->size == 0) {
        OWNED char *column = format_string("%s Points Grade", title);
        buffer_add_text(table, "OrgDefinedId,Username,");
        csv_add_text(table, column, ",End-of-Line Indicator\n");
    }
    csv_add_id(table, ids_either(ids, ID_NUMBER, ID_BARE_NUMBER), ",");
    csv_add_text(table, ids_either(ids, ID_LOGIN, ID_BARE_WORD), ",");
    buffer_format(table, POINTS ",#\n", IN_POINTS(row->score));
}

const struct platform platform_brightspace = {
    "brightspace",
    "Brightspace",
    read_folder,
    {KIND(ID_NUMBER) | KIND(ID_LOGIN) | KIND(ID_BARE_WORD) | KIND(ID_BARE_NUMBER),
     .add_row = add_row},
    .id_kind = ID_SYSTEM};
