/*
 * NAME[_LATE]_USER_ATTACHMENT_FILE, flat, or anonymous. A team's name and a file's may hold numbers
 * too, so one name can have several readings. The rest of the class tells which is right.
 */
#include "base/pattern.h"
#include "base/text.h"
#include "course/platforms/platform.h"
#include "course/tables/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COST_ODD = 100, COST_IMPOSSIBLE = 10000 };

struct readings {
    label_list labels;         /* those of one file follow each other */
    ARRAY(double) attachments; /* for each label; 0 for text that was typed in */
    struct counts *counts;
    double user, attachment; /* typical of the files with just one reading, or 0 */
};

static void add_readings(struct readings *all, const struct node *file)
{
    static struct pattern anonymous = {.expression =
                                           "^(LATE_)?(anon_[a-z0-9]{5})_(([0-9]+)_)?(.+)$"};
    static struct pattern ids = {
        .expression = "^(_LATE)?_([1-9][0-9]*)_(([1-9][0-9]+)_(.+)|(text|link)\\.html)$"};
    const char *name = file->name;
    OWNED_STRINGS parts = {0};
    if (pattern_match(&anonymous, name, &parts)) { /* its code is no user id */
        labels_add(&all->labels, file, parts.items[2], "", parts.items[5])->is_late =
            parts.items[1][0] != '\0';
        ARRAY_PUSH(&all->attachments, strtod(parts.items[4], NULL));
        return;
    }
    size_t longest = strcspn(name, " ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    for (size_t length = 1; length < longest; length++) {
        strings_free(&parts);
        if (name[length] != '_' || !pattern_match(&ids, name + length, &parts))
            continue;
        OWNED char *sender = format_string("%.*s", (int)length, name);
        const char *sent = parts.items[parts.items[5][0] != '\0' ? 5 : 3];
        labels_add(&all->labels, file, sender, parts.items[2], sent)->is_late =
            parts.items[1][0] != '\0';
        ARRAY_PUSH(&all->attachments, strtod(parts.items[4], NULL));
        length += strlen(parts.items[1]);
    }
}

/* How many readings share a trait with the `index`th. With `adds`, that one is counted first. */
enum trait { SAME_ATTACHMENT, SAME_USER, SAME_NAME, SAME_SENDER, SAME_SENDER_OF_ARCHIVE, TRAITS };
static uint64_t sharing(const struct readings *all, size_t index, enum trait trait, bool adds)
{
    const struct label *label = &all->labels.items[index];
    double attachment = all->attachments.items[index];
    if ((trait == SAME_ATTACHMENT && attachment == 0) ||
        (trait == SAME_USER && label->id[0] == '\0') ||
        (trait == SAME_SENDER_OF_ARCHIVE && !label->node->is_archive))
        return 0;
    OWNED char *key = trait == SAME_ATTACHMENT
                          ? format_string("%.0f", attachment)
                          : format_string("%d/%s/%s", trait, trait == SAME_USER ? "" : label->name,
                                          trait == SAME_NAME ? "" : label->id);
    if (adds)
        counts_add(all->counts, key, 1);
    return counts_of(all->counts, key);
}

static void count_traits(struct readings *all)
{
    for (size_t i = 0; i < all->labels.count; i++)
        for (enum trait trait = 0; trait < TRAITS; trait++)
            sharing(all, i, trait, true);
}

/* Canvas never gives two files one number, nor two names one id. */
static bool is_impossible(const struct readings *all, size_t index)
{
    return sharing(all, index, SAME_ATTACHMENT, false) > 1 ||
           sharing(all, index, SAME_USER, false) > sharing(all, index, SAME_SENDER, false);
}

static bool is_far(double number, double typical, double factor)
{
    return typical > 0 && (number > typical * factor || number < typical / factor);
}

static int cost_of(const struct readings *all, size_t index)
{
    const struct label *label = &all->labels.items[index];
    double user = strtod(label->id, NULL);
    double attachment = all->attachments.items[index];
    int oddities =
        2 * is_far(attachment, all->attachment, 2) + 2 * is_far(user, all->user, 30) +
        (sharing(all, index, SAME_SENDER_OF_ARCHIVE, false) > 1) +
        (sharing(all, index, SAME_NAME, false) > sharing(all, index, SAME_SENDER, false));
    /* With nothing to compare, a short number is likelier a part of a name than an id. */
    int digits = all->attachment > 0 ? 0 : (int)log10(fmin(user, attachment) + 1);
    return COST_IMPOSSIBLE * is_impossible(all, index) + COST_ODD * oddities - digits;
}

static void choose(const struct readings *all, struct readings *chosen)
{
    const struct label *labels = all->labels.items;
    for (size_t next = 0; next < all->labels.count;) {
        size_t best = next;
        bool is_tied = false;
        while (++next < all->labels.count && labels[next].node == labels[best].node) {
            int gain = cost_of(all, best) - cost_of(all, next);
            is_tied = gain == 0 || (is_tied && gain < 0);
            best = gain > 0 ? next : best;
        }
        const struct label *from = &labels[best];
        struct label *to =
            labels_add(&chosen->labels, from->node, from->name, from->id, from->file);
        to->is_late = from->is_late;
        if (is_tied)
            to->doubt =
                format_string("%s has other numbers that could be the user's id", from->node->name);
        ARRAY_PUSH(&chosen->attachments, all->attachments.items[best]);
    }
}

/* Names like lab_3_12345_ann.zip occur elsewhere too: they make one sender of many students. */
static bool is_plausible(const struct readings *chosen, size_t entries)
{
    size_t count = chosen->labels.count;
    OWNED_COUNTS senders = {0};
    OWNED_COUNTS crowded = {0};
    for (size_t i = 0; i < count; i++) {
        const struct label *label = &chosen->labels.items[i];
        OWNED char *sender = format_string("%s/%s", label->name, label->id);
        counts_add(&senders, sender, 1);
        if (sharing(chosen, i, SAME_SENDER_OF_ARCHIVE, false) > 1)
            counts_add(&crowded, sender, 1);
        if (is_impossible(chosen, i))
            return false;
    }
    return count > 0 && 2 * count >= entries && 2 * crowded.all.count <= senders.all.count &&
           (senders.all.count == 1 || sharing(chosen, 0, SAME_NAME, false) < count);
}

static void read_folder(const struct node *folder, label_list *labels)
{
    OWNED_COUNTS all_counts = {0};
    OWNED_COUNTS chosen_counts = {0};
    struct readings all = {.counts = &all_counts};
    struct readings chosen = {.counts = &chosen_counts};
    double plain = 0;
    double users = 0;
    double attachments = 0;
    ARRAY_FOR_EACH (child, &folder->children) {
        size_t first = all.labels.count;
        if ((*child)->kind != ENTRY_FOLDER)
            add_readings(&all, *child);
        if (all.labels.count != first + 1 || all.attachments.items[first] == 0)
            continue;
        users += log(strtod(all.labels.items[first].id, NULL) + 1);
        attachments += log(all.attachments.items[first]);
        plain++;
        all.user = exp(users / plain);
        all.attachment = exp(attachments / plain);
    }
    count_traits(&all);
    choose(&all, &chosen);
    count_traits(&chosen);
    if (is_plausible(&chosen, folder->children.count))
        *labels = chosen.labels;
    else
        labels_free(&chosen.labels);
    labels_free(&all.labels);
    free(all.attachments.items);
    free(chosen.attachments.items);
}

/*
 * Canvas tries the ID, the SIS id, the login and the name, in that order. A word of no stated kind
 * may be either of the middle two.
 */
static void add_row(struct buffer *table, const char *title, const struct row *row,
                    const struct ids *ids)
{
    if (table->size == 0) {
        buffer_add_text(table, "Student,ID,SIS User ID,SIS Login ID,Section,");
        csv_add_text(table, title, "\n");
        buffer_format(table, "Points Possible,,,,," POINTS "\n", IN_POINTS(row->max_score));
    }
    bool has_id = ids->of[ID_CANVAS] != NULL;
    enum id_kind bare = ids->of[ID_BARE_NUMBER] != NULL ? ID_BARE_NUMBER : ID_BARE_WORD;
    csv_add_text(table, row->name, ",");
    csv_add_id(table, or_empty(ids->of[ID_CANVAS]), ",");
    csv_add_text(table, has_id ? "" : ids_either(ids, ID_NUMBER, bare), ",");
    csv_add_text(table, has_id ? "" : ids_either(ids, ID_LOGIN, ID_BARE_WORD), ",,");
    buffer_format(table, POINTS "\n", IN_POINTS(row->score));
}

const struct platform platform_canvas = {"canvas",
                                         "Canvas",
                                         read_folder,
                                         {KIND(ID_CANVAS) | KIND(ID_NUMBER) | KIND(ID_LOGIN) |
                                              KIND(ID_BARE_WORD) | KIND(ID_BARE_NUMBER) |
                                              KIND(ID_FULL_NAME),
                                          .add_row = add_row},
                                         .id_kind = ID_CANVAS,
                                         .numbers_uploads = true};
