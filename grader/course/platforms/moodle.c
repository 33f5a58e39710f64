/* NAME_ID_assignsubmission_PLUGIN[_[FILE]], as a folder or flat. The default group has no id. */
#include "course/csv.h"
#include "course/pattern.h"
#include "course/platform.h"

#include <string.h>

#define MARK "_assignsubmission_"

static void read_folder(const struct node *folder, label_list *labels)
{
    static struct pattern with_id = {.expression = "^(.+)_([0-9]+)$"};
    ARRAY_FOR_EACH (child, &folder->children) {
        const char *name = (*child)->name;
        /* Only the first counts, or a student could pick another's id with the name of a file. */
        const char *mark = strstr(name, MARK);
        if (mark == NULL || mark == name)
            continue;
        OWNED char *sender = format_string("%.*s", (int)(mark - name), name);
        OWNED_STRINGS parts = {0};
        bool has_id = pattern_match(&with_id, sender, &parts);
        const char *file = strchrnul(mark + strlen(MARK), '_');
        labels_add(labels, *child, has_id ? parts.items[1] : sender, has_id ? parts.items[2] : "",
                   file + (*file == '_'));
    }
}

/*
 * The number in a download is a participant's within that assignment, which only the grading
 * worksheet takes. For other names, the gradebook's import asks what they are.
 */
static void add_import(struct buffer *table, const char *title, const struct row *row, bool is_own)
{
    if (table->size == 0 && is_own) {
        buffer_add_text(table, "Identifier,Full name,Grade,Last modified (grade)\n");
    } else if (table->size == 0) {
        buffer_add_text(table, "Student,");
        csv_add_text(table, title, "\n");
    }
    OWNED char *participant = format_string("Participant %s", row_system_id(row));
    if (is_own)
        csv_add_text(table, participant, ",");
    csv_add_text(table, !is_own && row->is_enrolled ? row->id : row->name, ",");
    buffer_format(table, POINTS "%s\n", IN_POINTS(row->score), is_own ? "," : "");
}

const struct platform platform_moodle = {"moodle", "Moodle", read_folder, add_import,
                                         .has_own_ids = true};
