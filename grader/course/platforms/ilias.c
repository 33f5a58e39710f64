/*
 * ASSIGNMENT/Abgaben/[Team N/]LAST_FIRST_LOGIN_ID/, beside a spreadsheet. The two words follow the
 * language. A team's files lie with whichever member sent them, so each member gets them all.
 */
#include "base/pattern.h"
#include "course/platforms/platform.h"

static bool add_person(label_list *labels, const struct node *person, const struct node *work)
{
    static struct pattern name = {.expression = "^(.*_.*_.+)_([0-9]+)$"};
    OWNED_STRINGS parts = {0};
    if (person->kind != ENTRY_FOLDER || !pattern_match(&name, person->name, &parts))
        return false;
    labels_add(labels, work, parts.items[1], parts.items[2], "")->is_of_team = work != person;
    return true;
}

static void read_folder(const struct node *folder, label_list *labels)
{
    static struct pattern team = {.expression = "^[^0-9]+[ _][0-9]+$"};
    static struct pattern german = {.expression = "^Abgaben$"};
    bool is_beside_spreadsheet = folder->parent != NULL && folder->parent->has_spreadsheet;
    if (!is_beside_spreadsheet && !pattern_match(&german, folder->name, NULL))
        return;
    ARRAY_FOR_EACH (child, &folder->children)
        if (!add_person(labels, *child, *child) && pattern_match(&team, (*child)->name, NULL))
            ARRAY_FOR_EACH (member, &(*child)->children)
                add_person(labels, *member, *child);
}

const struct platform platform_ilias = {"ilias", "ILIAS", read_folder, .id_kind = ID_SYSTEM};
