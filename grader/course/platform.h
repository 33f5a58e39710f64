/*
 * How course systems name what is in a download of all submissions. Each has a file
 * platforms/NAME.c and a line in PLATFORMS.
 */
#pragma once

#include "base/counts.h"
#include "course/download.h"
#include "result/results.h"

#include <time.h>

/* Whose one file or folder is. */
struct label {
    const struct platform *platform; /* NULL if only its place says whose it is */
    const struct node *node;
    char *name;
    char *id;
    char *file;  /* the name under which it was uploaded; empty for a folder of uploads */
    char *doubt; /* NULL, or why it may be somebody else's */
    time_t time; /* of its attempt, with the system's local time read as UTC; or 0 */
    bool is_late;
    bool is_of_team; /* other labels have the same node */
};

typedef ARRAY(struct label) label_list;
#define OWNED_LABELS __attribute__((cleanup(labels_free))) label_list

struct platform {
    const char *name;  /* as stored */
    const char *title; /* as shown */
    /* Labels each child of `folder` that is named in this system's way. */
    void (*read)(const struct node *folder, label_list *labels);
    /*
     * NULL, or adds a row with a score to NAME.csv, after the header if the table is empty. `title`
     * names the grade's column. Unless `is_own`, the class came from no course system
     * or from another one. A row that it cannot tell the system about is left out, and a table
     * that stays empty is not written.
     */
    void (*add_import)(struct buffer *table, const char *title, const struct row *row, bool is_own);
    bool has_own_ids; /* its import takes the ids in its downloads, which mean nothing elsewhere */
    bool numbers_uploads; /* it calls a clock.c that is uploaded again clock-1.c */
};

/* The first that knows a folder's names counts, so the fallback `prefixed` stays last. */
#define PLATFORMS(X) \
    X(moodle)        \
    X(blackboard)    \
    X(brightspace)   \
    X(ilias)         \
    X(canvas)        \
    X(prefixed)

#define PLATFORM_DECLARE(name) extern const struct platform platform_##name;
PLATFORMS(PLATFORM_DECLARE)

extern const struct platform *const platforms[]; /* ends with NULL */

/* Fills an empty list with what a course system says of the children of `folder`, if any does. */
void labels_read(const struct node *folder, label_list *labels);

/* Adds a label with copies of the texts. The result is valid until the next is added. */
struct label *labels_add(label_list *labels, const struct node *node, const char *name,
                         const char *id, const char *file);
void labels_free(label_list *labels);

/* What a course system may know the student by: its own id, or else a login. */
const char *row_system_id(const struct row *row);
const char *row_login(const struct row *row);

/* `text` as strptime reads it by `format`, or 0. */
time_t label_time(const char *text, const char *format);
