/* ASSIGNMENT_USER_attempt_TIME_FILE, flat, and for each attempt a receipt that ends in TIME.txt. */
#include "base/pattern.h"
#include "course/platforms/platform.h"
#include "course/tables/csv.h"

#include <string.h>

#define MARK "_attempt_"

/* The user name that a receipt states, in any language, as the end of `stem`; or NULL. */
static const char *user_by_receipt(const char *stem, const char *receipt)
{
    for (const char *bar = strchr(stem, '_'); bar != NULL; bar = strchr(bar + 1, '_')) {
        OWNED char *user = format_string("(%s)", bar + 1);
        OWNED char *assignment = format_string(": %.*s", (int)(bar - stem), stem);
        const char *line = strstr(receipt, assignment);
        if (strstr(receipt, user) != NULL ||
            (line != NULL && strcspn(line, "\r\n") == strlen(assignment)))
            return bar + 1;
    }
    return NULL;
}

/* Both names may hold underscores. Without a receipt, the assignment is what all stems share. */
static size_t assignment_length(const label_list *labels, bool *is_sure)
{
    const char *first = labels->items[0].name;
    size_t shared = strlen(first);
    *is_sure = true;
    ARRAY_FOR_EACH (label, labels)
        while (strncmp(first, label->name, shared) != 0)
            shared--;
    ARRAY_FOR_EACH (label, labels) {
        bool is_receipt = label->file[0] == '\0' && label->node->text != NULL;
        const char *user = is_receipt ? user_by_receipt(label->name, label->node->text) : NULL;
        if (user != NULL && (size_t)(user - label->name) <= shared)
            return (size_t)(user - label->name);
    }
    const char *bar = memrchr(first, '_', shared);
    *is_sure = shared < strlen(first) || bar == strchr(first, '_');
    return bar != NULL ? (size_t)(bar + 1 - first) : 0;
}

/* Such as 2026-11-02-23-59-00. */
static struct span read_time(const char *text)
{
    OWNED char *plain =
        format_string("%.10s %.2s:%.2s:%.2s", text, text + 11, text + 14, text + 17);
    struct span time = instant_read_plain(plain);
    return time.latest != 0 ? time : SPAN_UNREADABLE;
}

static void read_folder(const struct node *folder, label_list *labels)
{
    static struct pattern attempt = {.expression =
                                         "^" MARK "([0-9]{4}(-[0-9]{2}){5})(_(.+)|\\.txt)?$"};
    ARRAY_FOR_EACH (child, &folder->children) {
        const char *name = (*child)->name;
        OWNED_STRINGS parts = {0};
        const char *mark = strstr(name, MARK);
        while (mark != NULL && !pattern_match(&attempt, mark, &parts))
            mark = strstr(mark + 1, MARK);
        if (mark == NULL || memchr(name, '_', (size_t)(mark - name)) == NULL)
            continue;
        OWNED char *stem = format_string("%.*s", (int)(mark - name), name);
        labels_add(labels, *child, stem, "", parts.items[4])->time = read_time(parts.items[1]);
    }
    bool is_sure = true;
    size_t length = labels->count > 0 ? assignment_length(labels, &is_sure) : 0;
    ARRAY_FOR_EACH (label, labels) {
        if (!is_sure)
            label->doubt =
                format_string("no receipt says where in %s the user starts", label->name);
        memmove(label->name, label->name + length, strlen(label->name + length) + 1);
    }
}

/* "Upload" in the Grade Center or gradebook finds students by Username alone. */
static void add_row(struct buffer *table, const char *title, const struct row *row,
                    const struct ids *ids)
{
    if (table->size == 0) {
        buffer_add_text(table, "Username,");
        csv_add_text(table, title, "\n");
    }
    csv_add_text(table, ids_either(ids, ID_LOGIN, ID_BARE_WORD), ",");
    buffer_format(table, POINTS "\n", IN_POINTS(row->score));
}

const struct platform platform_blackboard = {
    "blackboard",
    "Blackboard",
    read_folder,
    {KIND(ID_LOGIN) | KIND(ID_BARE_WORD), .add_row = add_row},
    .names_logins = true};
