/* USER-ASSIGNMENT - NAME - Mon D, YYYY HMM PM: a folder for each attempt, or flat with " - FILE".
 */
#include "course/csv.h"
#include "course/pattern.h"
#include "course/platform.h"

#include <string.h>

static time_t read_time(const char *text)
{
    static struct pattern clock = {
        .expression = "^(.* [0-9]{4}) ([0-9]{1,2})[:_.]?([0-9]{2})[^a-z0-9]*([ap]m)?$"};
    static const char *const dates[] = {"%b %d, %Y", "%d %b, %Y", "%d %b %Y"};
    OWNED_STRINGS parts = {0};
    if (!pattern_match(&clock, text, &parts))
        return 0;
    OWNED char *plain =
        format_string("%s %s:%s%s", parts.items[1], parts.items[2], parts.items[3], parts.items[4]);
    time_t time = 0;
    for (size_t i = 0; time == 0 && i < COUNT_OF(dates); i++) {
        OWNED char *format =
            format_string("%s %s", dates[i], parts.items[4][0] != '\0' ? "%I:%M%p" : "%H:%M");
        time = label_time(plain, format);
    }
    return time;
}

static void read_folder(const struct node *folder, label_list *labels)
{
    static struct pattern start = {.expression = "^([0-9]+)-[0-9]+ - (.+)$"};
    static struct pattern date = {.expression =
                                      "^ - (([^-]*[0-9]{4}|[0-9]{4}-..-..)[^-]*)( - (.+))?$"};
    ARRAY_FOR_EACH (child, &folder->children) {
        OWNED_STRINGS head = {0};
        OWNED_STRINGS tail = {0};
        if (!pattern_match(&start, (*child)->name, &head))
            continue;
        char *dash = strstr(head.items[2], " - ");
        while (dash != NULL && !pattern_match(&date, dash, &tail))
            dash = strstr(dash + 1, " - ");
        if (dash == NULL)
            continue;
        *dash = '\0';
        struct label *label =
            labels_add(labels, *child, head.items[2], head.items[1], tail.items[4]);
        label->time = read_time(tail.items[1]);
    }
}

/* It takes the institution's id or the login, and a download holds neither. */
static void add_import(struct buffer *table, const char *title, const struct row *row, bool is_own)
{
    (void)is_own;
    if (!row->is_enrolled && row->id[0] != '\0')
        return;
    if (table->size == 0) {
        OWNED char *column = format_string("%s Points Grade", title);
        buffer_add_text(table, "OrgDefinedId,Username,");
        csv_add_text(table, column, ",End-of-Line Indicator\n");
    }
    const char *login = row_login(row);
    bool is_number = login[strspn(login, "0123456789")] == '\0' && row->login == NULL;
    csv_add_id(table, is_number ? login : strcasecmp(login, row->id) != 0 ? row->id : "", ",");
    csv_add_text(table, is_number ? "" : login, ",");
    buffer_format(table, POINTS ",#\n", IN_POINTS(row->score));
}

const struct platform platform_brightspace = {"brightspace", "Brightspace", read_folder,
                                              .add_import = add_import};
