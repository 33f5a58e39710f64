#include "course/people/enrolment.h"

#include "base/text.h"
#include "course/people/matching.h"
#include "course/people/spelling.h"

#include <stdlib.h>

typedef ARRAY(size_t) index_list;

/* What the download holds for one member. The lists are of senders. */
struct claim {
    index_list own;       /* they bear the member's name, or that of their group */
    index_list of_team;   /* they bear a teammate's */
    const char *second;   /* the key of one that seems to be a second of theirs, or NULL */
    const char *possible; /* the key of one that may be the member's, or NULL */
};

struct enrolment {
    const struct roster *roster;
    student_list senders;
    struct matches matches;
    struct claim *claims;   /* for each member */
    const char **leaders;   /* for each sender: the key of the first student who got its work */
    const char *of_group;   /* the key of a sender whose group is not on the roster, or NULL */
    enum id_kind bare_kind; /* what the download shows the roster's bare ids to be */
    struct counts keys;
    const struct platform *platform; /* of the class */
};

static bool are_teammates(const struct member *one, const struct member *other)
{
    return one->cells[COLUMN_TEAM][0] != '\0' &&
           strcasecmp(one->cells[COLUMN_TEAM], other->cells[COLUMN_TEAM]) == 0;
}

static void widen(struct span *span, struct span more)
{
    if (more.latest != 0 && (span->latest == 0 || more.earliest < span->earliest))
        span->earliest = more.earliest;
    if (more.latest > span->latest)
        span->latest = more.latest;
}

/*
 * An upload has one time for all whom it counts for. That of the member who sent it goes first. A
 * teammate's later time may be that of an upload which the download lacks.
 */
static void take_time_from_roster(const struct enrolment *enrolment, size_t index,
                                  const member_list *teammates)
{
    const struct member *members = enrolment->roster->members.items;
    const struct student *sender = &enrolment->senders.items[index];
    struct attempt *attempt = sender->attempts.items;
    struct span own = {0};
    struct span others = {0};
    if (sender->attempts.count != 1 || attempt->time != 0)
        return;
    ARRAY_FOR_EACH (member, &enrolment->matches.all.items[index].members)
        widen(&own, members[*member].submitted);
    ARRAY_FOR_EACH (member, teammates)
        if (enrolment->claims[*member].own.count == 0)
            widen(&others, members[*member].submitted);
    if (own.latest == 0 && others.latest == 0)
        return;
    attempt->time = own.latest != 0 ? own.earliest : others.earliest;
    attempt->latest = own.latest > others.latest ? own.latest : others.latest;
}

/* Tells each member of a sender that a teammate's name is on. */
static void share_with_team(struct enrolment *enrolment, size_t index)
{
    const struct roster *roster = enrolment->roster;
    const struct match *match = &enrolment->matches.all.items[index];
    const member_list *named = match->members.count > 0 ? &match->members : &match->candidates;
    member_list teammates = {0};
    ARRAY_FOR_EACH (member, named) {
        const struct member *one = &roster->members.items[*member];
        for (size_t i = 0; one->cells[COLUMN_TEAM][0] != '\0' && i < roster->members.count; i++)
            if (are_teammates(one, &roster->members.items[i]) && !members_hold(named, i))
                members_add(&teammates, i);
    }
    ARRAY_FOR_EACH (member, &teammates) {
        if (match->members.count > 0)
            ARRAY_PUSH(&enrolment->claims[*member].of_team, index);
        else
            enrolment->claims[*member].possible = enrolment->senders.items[index].key;
    }
    if (match->may_be_shared && match->members.count > 0 && teammates.count == 0)
        enrolment->of_group = enrolment->senders.items[index].key;
    if (match->members.count > 0)
        take_time_from_roster(enrolment, index, &teammates);
    free(teammates.items);
}

static void make_claims(struct enrolment *enrolment)
{
    for (size_t i = 0; i < enrolment->senders.count; i++) {
        const struct student *sender = &enrolment->senders.items[i];
        counts_add(&enrolment->keys, sender->key, 1);
        if (enrolment->platform == NULL)
            enrolment->platform = sender->platform;
        const struct match *match = &enrolment->matches.all.items[i];
        ARRAY_FOR_EACH (member, &match->members)
            ARRAY_PUSH(&enrolment->claims[*member].own, i);
        ARRAY_FOR_EACH (member, &match->candidates) {
            enrolment->claims[*member].possible = sender->key;
            if (match->is_second)
                enrolment->claims[*member].second = sender->key;
        }
    }
    for (size_t i = 0; i < enrolment->senders.count; i++)
        share_with_team(enrolment, i);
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
            attempt->time, attempt->latest, .work = attempt->work, .sum = attempt->sum,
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

/* Several uploads are attempts if their times differ. Otherwise nothing tells which one counts. */
static void add_work(struct student *student, const struct student *sender)
{
    if (student->attempts.count == 0) {
        student->platform = sender->platform;
        take_attempts(student, sender);
        return;
    }
    const struct attempt *known = student_attempt(student);
    const struct attempt *other = student_attempt(sender);
    OWNED char *cause = format_string("%s and %s both count for this student",
                                      student->other_keys.items[0], sender->key);
    if (known->time != 0 && other->time != 0 && known->time != other->time)
        take_attempts(student, sender);
    else if (known->sum != other->sum && (other->work > 0 || other->repository != NULL))
        student_doubt(student, cause);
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

/* The sender that is this member's alone, or NULL. */
static const struct student *sole_sender(const struct enrolment *enrolment, size_t sender)
{
    return enrolment->matches.all.items[sender].members.count == 1
               ? &enrolment->senders.items[sender]
               : NULL;
}

static enum id_kind bare_kind_of(const struct ids *ids)
{
    return ids->of[ID_BARE_WORD] != NULL ? ID_BARE_WORD : ID_BARE_NUMBER;
}

/* The roster's ids of no stated kind are logins, say, if most senders' logins are just those. */
static bool are_bare_ids(const struct enrolment *enrolment, enum id_kind kind)
{
    size_t agreeing = 0;
    for (size_t i = 0; i < enrolment->senders.count; i++) {
        const struct student *sender = sole_sender(enrolment, i);
        if (sender == NULL || sender->ids.of[kind] == NULL)
            continue;
        size_t member = enrolment->matches.all.items[i].members.items[0];
        const struct ids *ids = &enrolment->roster->members.items[member].ids;
        OWNED char *bare = spelling_of_id(or_empty(ids->of[bare_kind_of(ids)]));
        OWNED char *stated = spelling_of_id(sender->ids.of[kind]);
        agreeing += strcmp(bare, stated) == 0;
    }
    return 2 * agreeing > enrolment->senders.count;
}

/* The roster's ids, and those of each upload that names this member as a person. */
static void gather_ids(const struct enrolment *enrolment, const struct claim *claim,
                       struct student *student)
{
    enum id_kind system_kind = enrolment->matches.system_kind;
    struct ids *ids = &student->ids;
    ids_add_all(ids, &student->member->ids);
    if (enrolment->matches.are_numbers_its && ids->of[system_kind] == NULL)
        ids->of[system_kind] = TAKE(ids->of[ID_BARE_NUMBER]);
    else if (!id_is_bare(enrolment->bare_kind) && ids->of[enrolment->bare_kind] == NULL)
        ids->of[enrolment->bare_kind] = TAKE(ids->of[bare_kind_of(ids)]);
    ARRAY_FOR_EACH (index, &claim->own) {
        const struct student *sender = sole_sender(enrolment, *index);
        const struct match *match = &enrolment->matches.all.items[*index];
        if (sender == NULL || match->is_by_team ||
            (match->may_be_shared && system_kind == ID_PARTICIPANT))
            continue;
        const char *known = ids->of[system_kind];
        const char *id = sender->ids.of[system_kind];
        if (known != NULL && id != NULL && strtoull(known, NULL, 10) != strtoull(id, NULL, 10))
            student_doubt(student, "two users of the course system have this student's name");
        for (enum id_kind kind = 0; !id_is_bare(kind); kind++)
            ids_add(ids, kind, sender->ids.of[kind]);
    }
}

/* A member with no upload gets 0 only if nothing says that they may have handed in. */
static void doubt_absence(const struct enrolment *enrolment, const struct claim *claim,
                          struct student *student)
{
    const struct member *member = student->member;
    if (claim->possible != NULL)
        text_set(&student->doubt, "no upload is surely this student's, but %s may be",
                 claim->possible);
    else if (member->submitted.latest != 0)
        text_set(&student->doubt, "the roster has an upload of %s, but the download has none",
                 instant_show(member->submitted.latest).text);
    else if (enrolment->of_group != NULL && member->cells[COLUMN_TEAM][0] == '\0')
        text_set(&student->doubt,
                 "no upload bears this student's name, but some look like a group's, such as %s; "
                 "give the roster a column Team",
                 enrolment->of_group);
}

static void add_sender(struct enrolment *enrolment, size_t sender, struct student *student)
{
    add_work(student, &enrolment->senders.items[sender]);
    if (enrolment->leaders[sender] == NULL)
        enrolment->leaders[sender] = student->key;
    else if (student->leader == NULL)
        student->leader = copy_string(enrolment->leaders[sender]);
}

/* Whoever has a submission to themselves keeps its folder, and so their earlier results. */
static void add_student(struct enrolment *enrolment, size_t index, student_list *students)
{
    const struct member *member = &enrolment->roster->members.items[index];
    const struct claim *claim = &enrolment->claims[index];
    char *const *cells = member->cells;
    const struct student *own =
        claim->own.count > 0 ? sole_sender(enrolment, claim->own.items[0]) : NULL;
    struct student student = {
        own != NULL ? copy_string(own->key) : new_key(enrolment, member),
        copy_string(cells[COLUMN_NAME][0] != '\0' ? cells[COLUMN_NAME] : member->id),
        copy_string(member->id), .platform = enrolment->platform, .member = member};
    gather_ids(enrolment, claim, &student);
    ARRAY_FOR_EACH (sender, &claim->own)
        add_sender(enrolment, *sender, &student);
    ARRAY_FOR_EACH (sender, &claim->of_team)
        add_sender(enrolment, *sender, &student);
    if (claim->second != NULL)
        text_set(&student.doubt, "%s may be this student's too", claim->second);
    if (student.attempts.count == 0)
        doubt_absence(enrolment, claim, &student);
    else if (cells[COLUMN_TEAM][0] != '\0')
        student.team = copy_string(cells[COLUMN_TEAM]);
    else if (claim->own.count > 0)
        text_set(&student.team, "%s",
                 own != NULL ? or_empty(own->team)
                             : enrolment->senders.items[claim->own.items[0]].name);
    ARRAY_PUSH(students, student);
}

void enrol_roster(struct handins *handins, const struct roster *roster)
{
    OWNED const char **leaders = allocate((handins->students.count + 1) * sizeof *leaders);
    OWNED struct claim *claims = allocate((roster->members.count + 1) * sizeof *claims);
    struct enrolment enrolment = {roster, TAKE(handins->students), .claims = claims,
                                  .leaders = leaders};
    enrolment.matches = matches_find(&enrolment.senders, roster);
    enrolment.bare_kind = are_bare_ids(&enrolment, ID_LOGIN)    ? ID_LOGIN
                          : are_bare_ids(&enrolment, ID_NUMBER) ? ID_NUMBER
                                                                : ID_BARE_WORD;
    make_claims(&enrolment);
    for (size_t i = 0; i < roster->members.count; i++) {
        add_student(&enrolment, i, &handins->students);
        free(claims[i].own.items);
        free(claims[i].of_team.items);
    }
    for (size_t i = 0; i < enrolment.senders.count; i++) {
        struct student *sender = &enrolment.senders.items[i];
        const struct match *match = &enrolment.matches.all.items[i];
        if (match->members.count > 0)
            continue;
        text_set(&sender->doubt, "%s",
                 match->doubt != NULL ? match->doubt : "it matches nobody on the roster");
        ARRAY_PUSH(&handins->students, TAKE(*sender));
        handins->strays++;
    }
    students_sort(&handins->students);
    strings_add_all(&handins->warnings, &roster->warnings);
    matches_free(&enrolment.matches);
    students_free(&enrolment.senders);
    counts_free(&enrolment.keys);
}
