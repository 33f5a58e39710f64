/* Who has handed in, and which files and folders of the download are whose. */
#pragma once

#include "base/hash.h"
#include "course/people/roster.h"
#include "course/platforms/platform.h"

#define MANIFEST_NAME "batch.json" /* lies among the students' folders, so it is nobody's key */

struct upload {
    char *source; /* its path in the download, which may lead through an archive */
    char *path;   /* its path within the student's submission; empty for the whole of it */
};

struct attempt {
    time_t time;   /* when it came, at the earliest; or 0 */
    time_t latest; /* later than `time` if the time is not known exactly */
    ARRAY(struct upload) uploads;
    size_t work;      /* as in struct node */
    uint64_t sum;     /* of its bytes, whatever its folder is called */
    char *repository; /* NULL, or the path of a git repository in it */
};

struct student {
    char *key;       /* unique in the class, clean, and fit to name a folder */
    char *name, *id; /* as they are shown */
    struct ids ids;
    const struct platform *platform; /* or NULL */
    bool is_late;
    char *doubt;                    /* NULL, or why a person should look at whose work it is */
    ARRAY(struct attempt) attempts; /* the latest is the last; only a member may have none */
    char *team;                     /* NULL, or a name for those who share the work */

    /* With a roster; see enrolment.h. */
    const struct member *member;
    char *leader;              /* NULL, or the key of the teammate who is graded first */
    struct strings other_keys; /* under which the same work may have been graded */
};

typedef ARRAY(struct student) student_list;

struct handins {
    const char *path;      /* of the download */
    struct spool spool;    /* of the download's archives */
    student_list students; /* sorted by key */
    char *layout;          /* in words */
    struct digest hash;    /* of all that the students sent, however it is packed */
    struct strings warnings;
    uint64_t strays; /* senders who match nobody on the roster */
};

#define OWNED_HANDINS __attribute__((cleanup(handins_free))) struct handins

/* `stub_folder` is as for intake_read. Fails if it finds nobody. */
bool handins_read(const char *path, const char *stub_folder, struct handins *handins,
                  struct error *error);
void handins_free(struct handins *handins);

/* The latest. */
const struct attempt *student_attempt(const struct student *student);

/* NULL, or why a person should look before this attempt counts alone. */
const char *attempt_doubt(const struct student *student, const struct attempt *attempt);

/* Keeps the first cause that is not NULL. */
void student_doubt(struct student *student, const char *cause);

char *student_key(const char *name, const char *id); /* the caller frees it */
void students_sort(student_list *students);
void students_free(student_list *students);
