/* What a student is known by. Ids of different kinds never stand for each other. */
#pragma once

#include "base/field.h"

enum id_kind {
    ID_CANVAS,      /* Canvas's own id of a user */
    ID_PARTICIPANT, /* Moodle's id of a student within one assignment */
    ID_GROUP,       /* Moodle's id of a group, which stands in the same place in a download */
    ID_SYSTEM,      /* another system's own id of a user, which no import reads */
    ID_LOGIN,
    ID_EMAIL,
    ID_NUMBER, /* the institution's number of a student, also called SIS id; it may hold letters */
    ID_GIT,    /* a login at GitHub or GitLab */

    /* Nothing states the kind of these: they come from a column "ID", or name a folder. */
    ID_BARE_WORD,   /* a login, or a student number with letters */
    ID_BARE_NUMBER, /* most likely a student number */
    ID_FULL_NAME,
    ID_KIND_COUNT,
};

struct ids {
    char *of[ID_KIND_COUNT]; /* each is owned, and NULL if it is not known */
};

extern const struct field ids_fields[];

/* For messages, such as "student number". */
extern const char *const id_kind_titles[ID_KIND_COUNT];

static inline bool id_is_bare(enum id_kind kind)
{
    return kind >= ID_BARE_WORD;
}

/* The kind of an id of which only the text is known. */
enum id_kind id_kind_by_form(const char *id);

/* The id of the first kind, or else of the second, or else "". */
const char *ids_either(const struct ids *ids, enum id_kind first, enum id_kind second);

/* An empty id is not added, and one that is known already stays. */
void ids_add(struct ids *ids, enum id_kind kind, const char *id);
void ids_add_all(struct ids *ids, const struct ids *more);
void ids_free(struct ids *ids);
