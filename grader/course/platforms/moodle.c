/* NAME_ID_assignsubmission_PLUGIN[_[FILE]], as a folder or flat. The default group has no id. */
#include "base/pattern.h"
#include "course/platforms/platform.h"
#include "course/tables/csv.h"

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
 * worksheet takes. For any other id, the gradebook's import asks which kind the column holds.
 */
static void add_row(struct buffer *table, const char *title, const struct row *row,
                    const struct ids *ids)
{
    const char *participant = ids->of[ID_PARTICIPANT];
    if (participant != NULL) {
        if (table->size == 0)
            buffer_add_text(table, "Identifier,Full name,Grade,Last modified (grade)\n");
        OWNED char *identifier = format_string("Participant %s", participant);
        csv_add_text(table, identifier, ",");
        csv_add_text(table, row->name, ",");
        buffer_format(table, POINTS ",\n", IN_POINTS(row->score));
        return;
    }
    if (table->size == 0) {
        buffer_add_text(table, "Student,");
        csv_add_text(table, title, "\n");
    }
    for (enum id_kind kind = 0; kind < ID_KIND_COUNT; kind++)
        if (ids->of[kind] != NULL)
            csv_add_text(table, ids->of[kind], ",");
    buffer_format(table, POINTS "\n", IN_POINTS(row->score));
}

const struct platform platform_moodle = {"moodle",
                                         "Moodle",
                                         read_folder,
                                         {KIND(ID_PARTICIPANT) | KIND(ID_LOGIN) | KIND(ID_EMAIL) |
                                              KIND(ID_NUMBER) | KIND(ID_BARE_WORD) |
                                              KIND(ID_BARE_NUMBER),
                                          add_row, .has_one_key = true, .stops_at_maximum = true},
                                         .id_kind = ID_PARTICIPANT};
