/* Looks members of a roster up by an id, a name or a team. */
#pragma once

#include "base/counts.h"
#include "course/people/roster.h"

typedef ARRAY(size_t) member_list; /* indexes into the roster */

/* Each clue has its own spelling, which directory_find brings the text into. */
enum clue {
    CLUE_ID,        /* any id that a person may name a folder by, whole */
    CLUE_ID_WORDS,  /* the same, with any separators: ann.lee and ann-lee */
    CLUE_NUMBER,    /* a student number, or an id that may be one */
    CLUE_SYSTEM_ID, /* an id that the download's course system may have given */
    CLUE_NAME,      /* in any rotation: "Ann Lee", "Lee, Ann" and Canvas's "leeann" */
    CLUE_NAME_WORD, /* one word of a name */
    CLUE_TEAM,      /* the name of a team or a group */
};

struct directory {
    struct counts places; /* of each "CLUE/TEXT" in `lists`, from 1 */
    ARRAY(member_list) lists;
};

#define OWNED_DIRECTORY __attribute__((cleanup(directory_free))) struct directory

/* `system_kind` is the kind of the ids in the download. */
struct directory directory_make(const struct roster *roster, enum id_kind system_kind);
const member_list *directory_find(const struct directory *directory, enum clue clue,
                                  const char *text);
void directory_free(struct directory *directory);

bool members_hold(const member_list *members, size_t member);
void members_add(member_list *members, size_t member); /* unless it is there */
void members_add_all(member_list *members, const member_list *more);
