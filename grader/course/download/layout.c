#include "course/download/layout.h"

#include "base/pattern.h"
#include "intake/names.h"

#include <string.h>

#define STRAY_AMONG 6 /* more than the folders of a clone of pagelab that are full of C */

/* What students call the folders within their own upload. */
static struct pattern stock_name = {
    .expression =
        "^([^a-z]*(v|ver|version|attempt|try|final|first|second|last|latest|old|new|draft|"
        "copy|of|backup|bak|orig|original|fixed|my|mine|solution|work|lab|hw|project|"
        "assignment|pagelab|paging|src|code|docs?|tests?|report|handout|starter|stubs?|"
        "reference|part|main|master|student|submission|submit))*[^a-z]*$"};
static struct pattern numbered_person = {
    .expression = "^[0-9]+$|(student|submission)[-_ ]?[0-9]+$|(^|[^0-9])[0-9]{4,7}$"};
static struct pattern section_name = {
    .expression =
        "^(sec|section|tutorial|class|course|submissions|downloads?|late)([^a-z]+[a-z]?[0-9]*)?$"};

static bool may_hold_work(const struct node *node)
{
    return node->work > 0 || node->repositories > 0;
}

/*
 * Whether a submission starts here: its sources or its student/ lie right in it. Among many whole
 * submissions, though, those are strays.
 */
static bool is_submission(const struct node *node)
{
    if (node->is_bare)
        return true;
    size_t sources = 0;
    size_t folders = 0;
    size_t whole = 0;
    bool has_student = false;
    ARRAY_FOR_EACH (entry, &node->children) {
        const struct node *child = *entry;
        has_student |=
            strcasecmp(child->name, "student") == 0 || strcmp(child->name, "skeleton") == 0;
        whole += child->work >= WORK_WHOLE && !pattern_match(&stock_name, child->name, NULL);
        sources += child->expected == child->name;
        folders += child->work > 0 && child->children.count > 0;
    }
    return has_student ? whole < STRAY_AMONG : sources > 0 && sources >= folders;
}

/* Adds the child's name, unless it is one for a part or a version of the parent's work. */
static void add_person(struct counts *people, const struct node *child)
{
    OWNED char *name = node_stem(child);
    OWNED char *owner = node_stem(child->parent);
    OWNED char *rest = copy_string(name);
    char *repeated = strcasestr(rest, owner);
    if (repeated != NULL)
        memset(repeated, ' ', strlen(owner));
    if (!name_is_clutter(child->name) &&
        (!pattern_match(&stock_name, rest, NULL) || pattern_match(&numbered_person, rest, NULL)))
        counts_add(people, name, 1);
}

/*
 * How many students `node` would hold if it were a class, and their names. A course system's names,
 * or a class further down, count as two at least. A folder with no work in it counts only if
 * `is_lone`: among other students' folders, it is likelier one student's pictures.
 */
static size_t count_people(const struct node *node, bool is_lone, struct counts *names)
{
    OWNED_COUNTS people = {0};
    OWNED_LABELS labels = {0};
    size_t below = 0;
    if (is_submission(node))
        return 0;
    labels_read(node, &labels);
    ARRAY_FOR_EACH (label, &labels) {
        OWNED char *sender = format_string("%s/%s", label->name, label->id);
        counts_add(&people, sender, 1);
    }
    for (size_t i = 0; labels.count == 0 && i < node->children.count; i++) {
        const struct node *child = node->children.items[i];
        if ((child->kind != ENTRY_FOLDER && !child->is_archive && !child->is_bundle) ||
            (!may_hold_work(child) && !is_lone))
            continue;
        size_t count = count_people(child, is_lone && node->children.count == 1, names);
        if (count > 1)
            below += count;
        else
            add_person(&people, child);
    }
    ARRAY_FOR_EACH (person, &people.all)
        counts_add(names, (*person)->name, 1);
    size_t total = below + people.all.count;
    bool is_class = labels.count > 0 || pattern_match(&section_name, node->name, NULL);
    return total == 1 && is_class && (is_lone || labels.count == 0) ? 2 : total;
}

/* Whether the folders in `folder` are sections: most work lies deeper, under names that differ. */
static bool is_divided(const struct node *folder, bool is_lone)
{
    OWNED_COUNTS names = {0};
    size_t grouped = 0;
    size_t against = 0;
    ARRAY_FOR_EACH (child, &folder->children) {
        if (!may_hold_work(*child) && !is_lone)
            continue;
        size_t people = count_people(*child, is_lone, &names);
        if (people > 1)
            grouped += people;
        else if (may_hold_work(*child) && (*child)->children.count > 0)
            against += 2 - people;
    }
    size_t unique = 0;
    size_t repeated = 0;
    ARRAY_FOR_EACH (name, &names.all)
        *((*name)->number > 1 ? &repeated : &unique) += (*name)->number;
    return grouped > against && unique >= repeated;
}

static bool may_be_student(const struct node *node)
{
    if (node->name[0] == '.' && node->work == 0)
        return false;
    return node->kind != ENTRY_FILE || node->is_archive || node->is_bundle;
}

static void add_student(struct layout *layout, const struct node *node, size_t people)
{
    OWNED char *name = node_stem(node);
    struct label *label = labels_add(&layout->labels, node, name, "", "");
    if (people > 2)
        label->doubt =
            format_string("%s may hold the work of %zu students, not of one", node->path, people);
    else if (node->kind == ENTRY_LINK && !node->is_archive)
        label->doubt = format_string("%s is a link, which is not followed", node->path);
}

static void read_folder(struct layout *layout, const struct node *folder)
{
    OWNED_LABELS labels = {0};
    OWNED_COUNTS labelled = {0};
    labels_read(folder, &labels);
    ARRAY_FOR_EACH (label, &labels) {
        counts_add(&labelled, label->node->name, 1);
        ARRAY_PUSH(&layout->labels, *label);
    }
    bool has_students = labels.count > 0;
    labels.count = 0; /* they have moved */
    size_t candidates = 0;
    size_t direct = 0;
    ARRAY_FOR_EACH (child, &folder->children) {
        candidates += may_be_student(*child);
        direct += is_submission(*child);
    }
    bool is_lone = candidates == 1;
    bool divided = !has_students && is_divided(folder, is_lone);
    ARRAY_FOR_EACH (entry, &folder->children) {
        const struct node *child = *entry;
        if (counts_of(&labelled, child->name) > 0)
            continue;
        OWNED_COUNTS names = {0};
        size_t people = count_people(child, is_lone, &names);
        bool is_section = pattern_match(&section_name, child->name, NULL);
        if (people > 1 ? divided || is_section : people == 1 && divided && direct == 0) {
            read_folder(layout, child);
        } else if (!may_be_student(child) || (divided && direct == 0 && !may_hold_work(child))) {
            strings_add(&layout->ignored, "%s", child->path);
        } else {
            add_student(layout, child, people);
            has_students = true;
        }
    }
    if (has_students)
        strings_add(&layout->places, "%s", folder->path);
}

bool layout_read(const struct node *root, struct layout *layout)
{
    *layout = (struct layout){0};
    read_folder(layout, root);
    size_t signs = 0;
    ARRAY_FOR_EACH (label, &layout->labels) {
        if (strcasecmp(label->name, "student") == 0)
            signs += layout->labels.count == 1 ? 2 : 1;
        signs += strcmp(label->name, "skeleton") == 0;
    }
    return signs < 2;
}

void layout_free(struct layout *layout)
{
    labels_free(&layout->labels);
    strings_free(&layout->places);
    strings_free(&layout->ignored);
}
