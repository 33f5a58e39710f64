#include "course/platforms/imports.h"

#include "base/text.h"
#include "course/people/spelling.h"
#include "course/tables/csv.h"

#include <stdlib.h>

#define BARE_KINDS (KIND(ID_BARE_WORD) | KIND(ID_BARE_NUMBER) | KIND(ID_FULL_NAME))
#define OWN_KINDS (KIND(ID_CANVAS) | KIND(ID_PARTICIPANT) | KIND(ID_GROUP))

struct class_ids {
    ARRAY(struct ids) rows;
    size_t holders[ID_KIND_COUNT]; /* how many rows have an id of each kind */
    struct counts uses;            /* of each "KIND/ID" */
    bool has_roster;
};

/* Students that one sentence is about. */
struct names {
    size_t count;
    struct buffer text;
};

static void names_add(struct names *names, const struct row *row)
{
    OWNED char *name = text_excerpt(row->name, strlen(row->name), 80);
    buffer_format(&names->text, "%s%s", names->count++ > 0 ? "; " : "", name);
}

/* Appends "START: 2 (Ann; Ben)" unless there are none, and frees the text. */
__attribute__((format(printf, 3, 4))) static void
names_tell(struct names *names, struct buffer *account, const char *format, ...)
{
    OWNED char *start = FORMATTED(format);
    if (names->count > 0)
        buffer_format(account, "%s: %zu (%s)\n", start, names->count, names->text.data);
    buffer_free(&names->text);
}

static const struct platform *platform_of(const struct row *row)
{
    for (size_t i = 0; platforms[i] != NULL; i++)
        if (strcmp(platforms[i]->name, row->platform) == 0)
            return platforms[i];
    return NULL;
}

/* A row that an older release stored has its ids in other fields. */
static struct ids ids_of(const struct row *row)
{
    const struct platform *platform = platform_of(row);
    struct ids ids = {0};
    if (row->has_ids) {
        ids_add_all(&ids, &row->ids);
    } else if (!row->is_enrolled) {
        ids = sender_ids(platform, row->name, row->id);
    } else {
        ids_add(&ids, platform != NULL ? platform->id_kind : ID_SYSTEM, row->system_id);
        ids_add(&ids, ID_LOGIN, row->login);
        if (strcmp(row->id, or_empty(row->system_id)) != 0)
            ids_add(&ids, id_kind_by_form(row->id), row->id);
    }
    return ids;
}

static char *use_key(enum id_kind kind, const char *id)
{
    OWNED char *plain = spelling_of_id(id);
    return format_string("%d/%s", kind, plain);
}

/* An upload that matches nobody may be the work of somebody who seems to have sent none. */
static bool is_final(const struct manifest *manifest, const struct row *row)
{
    return row_is_settled(row) && (row->status != ROW_MISSING || manifest->strays == 0);
}

static struct class_ids gather_ids(const struct manifest *manifest)
{
    struct class_ids class = {0};
    ARRAY_FOR_EACH (row, &manifest->students) {
        struct ids ids = ids_of(row);
        bool is_stray = manifest->strays > 0 && !row->is_enrolled;
        class.has_roster |= row->is_enrolled;
        for (enum id_kind kind = 0; kind < ID_KIND_COUNT && !is_stray; kind++) {
            if (ids.of[kind] == NULL)
                continue;
            OWNED char *key = use_key(kind, ids.of[kind]);
            counts_add(&class.uses, key, 1);
            class.holders[kind]++;
        }
        ARRAY_PUSH(&class.rows, ids);
    }
    return class;
}

/* The kinds of id that this file uses for this class. */
static uint32_t choose_kinds(const struct class_ids *class, const struct import *import)
{
    uint32_t present = 0;
    for (enum id_kind kind = 0; kind < ID_KIND_COUNT; kind++)
        present |= class->holders[kind] > 0 ? KIND(kind) : 0;
    uint32_t kinds = present & import->kinds;
    /* An id of no stated kind is the last resort. A folder that was put by hand among a course
     * system's has none at all. */
    if ((kinds & ~BARE_KINDS) != 0 || (!class->has_roster && (present & OWN_KINDS) != 0))
        kinds &= ~BARE_KINDS;
    if (!import->has_one_key || kinds == 0)
        return kinds;
    if ((kinds & OWN_KINDS) != 0)
        return kinds & OWN_KINDS;
    enum id_kind best = (enum id_kind)__builtin_ctz(kinds);
    for (enum id_kind kind = best; kind < ID_KIND_COUNT; kind++)
        if ((kinds & KIND(kind)) != 0 && class->holders[kind] > class->holders[best])
            best = kind;
    return KIND(best);
}

/* Such as "login or student number". The caller frees it. */
static char *name_kinds(uint32_t kinds)
{
    OWNED_BUFFER text = {0};
    for (enum id_kind kind = 0; kind < ID_KIND_COUNT; kind++)
        if ((kinds & KIND(kind)) != 0)
            buffer_format(&text, "%s%s", text.size > 0 ? " or " : "", id_kind_titles[kind]);
    return buffer_take(&text);
}

/* Borrows the row's ids of these kinds. One that two students have tells nothing. */
static size_t pick_ids(const struct class_ids *class, size_t row, uint32_t kinds,
                       struct ids *picked, bool *is_shared)
{
    size_t count = 0;
    for (enum id_kind kind = 0; kind < ID_KIND_COUNT; kind++) {
        char *id = class->rows.items[row].of[kind];
        if (id == NULL || (kinds & KIND(kind)) == 0)
            continue;
        OWNED char *key = use_key(kind, id);
        bool is_unique = counts_of(&class->uses, key) == 1;
        picked->of[kind] = is_unique ? id : NULL;
        count += is_unique;
        *is_shared |= !is_unique;
    }
    return count;
}

static void tell_kinds(const struct platform *target, const struct class_ids *class, uint32_t kinds,
                       struct buffer *account)
{
    OWNED char *used = name_kinds(kinds);
    OWNED char *wanted = name_kinds(target->import.kinds & ~BARE_KINDS);
    if (kinds == 0)
        buffer_format(account, "No %s.csv: it needs a roster with each student's %s\n",
                      target->name, wanted);
    else if (target->import.has_one_key && (kinds & OWN_KINDS) == 0)
        buffer_format(account, "The column Student of %s.csv holds each student's %s\n",
                      target->name, used);
    if ((target->import.kinds & KIND(ID_PARTICIPANT)) != 0 && !class->has_roster &&
        class->holders[ID_PARTICIPANT] + class->holders[ID_GROUP] > 0)
        buffer_format(account,
                      "If students handed in as groups, the download has only the groups' ids: do "
                      "not import %s.csv, but give the grading worksheet as --roster\n",
                      target->name);
}

void import_make(const struct manifest *manifest, const struct platform *target,
                 struct buffer *table, struct buffer *account)
{
    const struct import *import = &target->import;
    struct class_ids class = gather_ids(manifest);
    struct names without_id = {0};
    struct names sharing = {0};
    struct names capped = {0};
    uint32_t kinds = choose_kinds(&class, import);
    for (size_t i = 0; kinds != 0 && i < manifest->students.count; i++) {
        struct row row = manifest->students.items[i];
        struct ids ids = {0};
        bool is_shared = false;
        /* Such a row is left out, since an empty cell would erase a grade that is there already. */
        if (!is_final(manifest, &row))
            continue;
        if (pick_ids(&class, i, kinds, &ids, &is_shared) == 0) {
            names_add(is_shared ? &sharing : &without_id, &row);
            continue;
        }
        if (import->stops_at_maximum && row.score > row.max_score) {
            row.score = row.max_score;
            names_add(&capped, &row);
        }
        import->add_row(table, manifest->title, &row, &ids);
    }
    csv_mark_encoding(table);
    if (class.rows.count > 0)
        tell_kinds(target, &class, kinds, account);
    OWNED char *used = name_kinds(kinds);
    names_tell(&without_id, account, "Not in %s.csv, for want of an id", target->name);
    if (without_id.count > 0)
        buffer_format(account, "  That file goes by each student's %s.\n", used);
    names_tell(&sharing, account, "Not in %s.csv, because another student has the same %s",
               target->name, used);
    names_tell(&capped, account, "Lowered to the maximum in %s.csv, because %s takes no more",
               target->name, target->title);
    ARRAY_FOR_EACH (ids, &class.rows)
        ids_free(ids);
    free(class.rows.items);
    counts_free(&class.uses);
}

void imports_describe(const struct manifest *manifest, struct buffer *account)
{
    struct names open = {0};
    struct names above = {0};
    ARRAY_FOR_EACH (row, &manifest->students) {
        if (!is_final(manifest, row))
            names_add(&open, row);
        if (row->has_score && row->score > row->max_score)
            names_add(&above, row);
    }
    names_tell(&open, account, "In no import file, because the grade is not final");
    names_tell(&above, account, "Warning: scores above the maximum");
}
