#include "course/enrolment.h"

#include "base/text.h"
#include "course/matching.h"
#include "course/spelling.h"

#include <stdlib.h>

struct enrolment {
    const struct roster *roster;
    student_list senders;
    struct match *matches; /* for each sender */
    size_t *leaders;       /* for each sender: the first student who got its work, from 1 */
    struct counts keys;
    const struct platform *platform; /* of the class */
    bool has_system_ids;             /* the roster's ids are the course system's */
};

typedef ARRAY(size_t) index_list;

static bool are_teammates(const struct member *one, const struct member *other)
{
    return one->cells[COLUMN_TEAM][0] != '\0' &&
           strcasecmp(one->cells[COLUMN_TEAM], other->cells[COLUMN_TEAM]) == 0;
}

/* The senders that bear the member's name, or with `of_team` a teammate's. */
static void find_senders(const struct enrolment *enrolment, const struct member *member,
                         bool of_team, index_list *found)
{
    for (size_t i = 0; i < enrolment->senders.count; i++) {
        bool is_own = false;
        bool is_of_team = false;
        ARRAY_FOR_EACH (index, &enrolment->matches[i].members) {
            is_own |= &enrolment->roster->members.items[*index] == member;
            is_of_team |= are_teammates(member, &enrolment->roster->members.items[*index]);
        }
        if (of_team ? is_of_team && !is_own : is_own)
            ARRAY_PUSH(found, i);
    }
}

static int compare_attempts(const void *left, const void *right)
{
    time_t one = ((const struct attempt *)left)->time;
    time_t other = ((const struct attempt *)right)->time;
    return (one > other) - (one < other);
}

static void take_attempts(struct student *student, const struct student *sender)
{
    ARRAY_FOR_EACH (attempt, &sender->attempts) {
        struct attempt copy = {
            attempt->time, .work = attempt->work, .sum = attempt->sum,
            .repository = attempt->repository != NULL ? copy_string(attempt->repository) : NULL};
        ARRAY_FOR_EACH (upload, &attempt->uploads)
            ARRAY_PUSH(&copy.uploads,
                       (struct upload){copy_string(upload->source), copy_string(upload->path)});
        ARRAY_PUSH(&student->attempts, copy);
    }
    qsort(student->attempts.items, student->attempts.count, sizeof(struct attempt),
          compare_attempts);
    student->is_late |= sender->is_late;
    student_doubt(student, sender->doubt);
    strings_add(&student->other_keys, "%s", sender->key);
}

/* Several uploads are attempts if each has a time. Otherwise nothing tells which one counts. */
static void take_work(struct student *student, const struct enrolment *enrolment,
                      const index_list *found)
{
    const struct student *first = &enrolment->senders.items[found->items[0]];
    take_attempts(student, first);
    student->platform = first->platform;
    for (size_t i = 1; i < found->count; i++) {
        const struct student *other = &enrolment->senders.items[found->items[i]];
        OWNED char *cause =
            format_string("%s and %s both count for this student", first->key, other->key);
        if (student_attempt(first)->time != 0 && student_attempt(other)->time != 0)
            take_attempts(student, other);
        else if (student_attempt(first)->sum != student_attempt(other)->sum &&
                 student_attempt(other)->work > 0)
            student_doubt(student, cause);
    }
    if (student->attempts.count == 1 && student->attempts.items[0].time == 0)
        student->attempts.items[0].time = student->member->submitted;
}

static char *new_key(struct enrolment *enrolment, const struct member *member)
{
    const char *name = member->id[0] != '\0' ? member->id : member->cells[COLUMN_NAME];
    OWNED char *plain = spelling_of_id(name);
    for (char *slash = strchr(plain, '/'); slash != NULL; slash = strchr(slash, '/'))
        *slash = '-';
    char *key = student_key(plain, "");
    for (unsigned count = 2; counts_of(&enrolment->keys, key) > 0; count++) {
        OWNED char *number = format_string("%u", count);
        free(key);
        key = student_key(plain, number);
    }
    counts_add(&enrolment->keys, key, 1);
    return key;
}

/* Whoever has a submission to themselves keeps its folder, and so their earlier results. */
static void add_student(struct enrolment *enrolment, const struct member *member,
                        student_list *students)
{
    char *const *cells = member->cells;
    index_list found = {0};
    find_senders(enrolment, member, false, &found);
    const struct student *own =
        found.count > 0 && enrolment->matches[found.items[0]].members.count == 1
            ? &enrolment->senders.items[found.items[0]]
            : NULL;
    if (cells[COLUMN_TEAM][0] != '\0')
        find_senders(enrolment, member, true, &found);
    struct student student = {
        own != NULL ? copy_string(own->key) : new_key(enrolment, member),
        copy_string(cells[COLUMN_NAME][0] != '\0' ? cells[COLUMN_NAME] : member->id),
        copy_string(member->id), enrolment->platform, .member = member};
    text_set(&student.system_id, "%s",
             enrolment->has_system_ids ? cells[COLUMN_ID]
             : own != NULL             ? own->id
                                       : "");
    text_set(&student.login, "%s",
             own != NULL && own->platform == &platform_blackboard
                 ? own->name
                 : cells[cells[COLUMN_LOGIN][0] != '\0' ? COLUMN_LOGIN : COLUMN_OTHER_LOGIN]);
    if (found.count > 0) {
        const struct student *sender = &enrolment->senders.items[found.items[0]];
        take_work(&student, enrolment, &found);
        text_set(&student.team, "%s",
                 cells[COLUMN_TEAM][0] != '\0' ? cells[COLUMN_TEAM]
                 : own == NULL                 ? sender->name
                                               : or_empty(sender->team));
    }
    ARRAY_FOR_EACH (sender, &found) {
        size_t *leader = &enrolment->leaders[*sender];
        if (*leader > 0 && student.leader == NULL)
            student.leader = copy_string(students->items[*leader - 1].key);
        *leader = *leader > 0 ? *leader : students->count + 1;
    }
    ARRAY_PUSH(students, student);
    free(found.items);
}

/* Where the ids are the course system's, a sender with another id is only a namesake. */
static void survey(struct enrolment *enrolment)
{
    size_t by_id = 0;
    for (size_t i = 0; i < enrolment->senders.count; i++) {
        const struct student *sender = &enrolment->senders.items[i];
        const struct match *match = &enrolment->matches[i];
        counts_add(&enrolment->keys, sender->key, 1);
        by_id +=
            match->is_by_id &&
            strcmp(sender->id,
                   enrolment->roster->members.items[match->members.items[0]].cells[COLUMN_ID]) == 0;
        enrolment->platform = enrolment->platform != NULL ? enrolment->platform : sender->platform;
    }
    enrolment->has_system_ids = 2 * by_id > enrolment->senders.count;
    for (size_t i = 0; enrolment->has_system_ids && i < enrolment->senders.count; i++) {
        struct match *match = &enrolment->matches[i];
        if (match->members.count == 1 && !match->is_by_id &&
            enrolment->senders.items[i].id[0] != '\0')
            student_doubt(&enrolment->senders.items[i],
                          "the name is on the roster, but with another id");
    }
}

void enrol_roster(struct handins *handins, const struct roster *roster)
{
    struct match *matches = matches_find(handins, roster);
    OWNED size_t *leaders = allocate((handins->students.count + 1) * sizeof *leaders);
    struct enrolment enrolment = {roster, TAKE(handins->students), matches, .leaders = leaders};
    survey(&enrolment);
    ARRAY_FOR_EACH (member, &roster->members)
        add_student(&enrolment, member, &handins->students);
    for (size_t i = 0; i < enrolment.senders.count; i++) {
        struct student *sender = &enrolment.senders.items[i];
        if (matches[i].members.count > 0)
            continue;
        text_set(&sender->doubt, "%s",
                 matches[i].doubt != NULL ? matches[i].doubt : "it matches nobody on the roster");
        ARRAY_PUSH(&handins->students, TAKE(*sender));
        handins->strays++;
    }
    students_sort(&handins->students);
    strings_add_all(&handins->warnings, &roster->warnings);
    matches_free(matches, enrolment.senders.count);
    students_free(&enrolment.senders);
    counts_free(&enrolment.keys);
}
