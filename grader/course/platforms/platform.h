/*
 * How course systems name what is in a download of all submissions. Each has a file
 * platforms/NAME.c and a line in PLATFORMS.
 */
#pragma once

#include "base/counts.h"
#include "course/download/download.h"
#include "course/terms/instant.h"
#include "result/results.h"

/* Whose one file or folder is. */
struct label {
    const struct platform *platform; /* NULL if only its place says whose it is */
    const struct node *node;
    char *name;
    char *id;         /* the course system's own, or empty */
    char *number;     /* NULL, or the institution's id of the student */
    char *file;       /* the name under which it was uploaded; empty for a folder of uploads */
    char *doubt;      /* NULL, or why it may be somebody else's */
    struct span time; /* of its attempt; zeroed if its name gives none */
    bool is_late;
    bool is_of_team; /* other labels have the same node */
};

typedef ARRAY(struct label) label_list;
#define OWNED_LABELS __attribute__((cleanup(labels_free))) label_list

#define KIND(kind) (1U << (kind))

/* How a course system takes grades, in NAME.csv. */
struct import {
    uint32_t kinds; /* the kinds of id that it reads, as a set of KIND() */
    /* Adds a row with a score, after the header if the table is empty. `title` names the grade's
     * column. `ids` has at least one id, and only those that the file may use. */
    void (*add_row)(struct buffer *table, const char *title, const struct row *row,
                    const struct ids *ids);
    bool has_one_key;      /* all rows must give the same kind of id */
    bool stops_at_maximum; /* it refuses a score above the maximum */
};

struct platform {
    const char *name;  /* as stored */
    const char *title; /* as shown */
    /* Labels each child of `folder` that is named in this system's way. */
    void (*read)(const struct node *folder, label_list *labels);
    struct import import; /* zeroed if it has none */
    enum id_kind id_kind; /* of the ids in its labels, if they have any */
    bool names_logins;    /* a label's name is a login */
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

/* The ids that a download gives of a sender. `platform` may be NULL. The caller frees them. */
struct ids sender_ids(const struct platform *platform, const char *name, const char *id);
