#include "course/people/matching.h"

#include "base/pattern.h"
#include "base/text.h"
#include "course/people/spelling.h"

#include <stdlib.h>

#define LONG_NUMBER 5 /* digits; a shorter one may be a year, a version or a team's number */

struct search {
    const struct roster *roster;
    const struct matches *matches;
    struct directory directory;
    struct counts words; /* in how many senders' names each stands */
    size_t senders;
    bool *is_taken; /* for each member: a submission bears just their id or name */
};

static const member_list *find(const struct search *search, enum clue clue, const char *text)
{
    return directory_find(&search->directory, clue, text);
}

static const char *name_of(const struct search *search, size_t member)
{
    return search->roster->members.items[member].cells[COLUMN_NAME];
}

/* A browser calls the second download of ann.zip "ann (1).zip". The caller frees the result. */
static char *without_copy_number(const char *name)
{
    static struct pattern copy = {.expression = "^(.*[^ ]) ?\\([0-9]{1,2}\\)$"};
    OWNED_STRINGS parts = {0};
    return copy_string(pattern_match(&copy, name, &parts) ? parts.items[1] : name);
}

static bool has_all_words(const char *name, const char *of)
{
    OWNED_STRINGS words = spelling_words(name);
    OWNED_STRINGS wanted = spelling_words(of);
    OWNED char *joined = spelling_joined(&words, 0, "");
    ARRAY_FOR_EACH (word, &wanted)
        if (strstr(joined, *word) == NULL)
            return false;
    return true;
}

/* One may add to the other, as a middle name does, or the group that Moodle puts in front. */
static bool names_agree(const struct search *search, const struct student *sender, size_t member)
{
    static struct pattern hidden = {.expression = "^(participante?|teilnehmer.*|partecipante|"
                                                  "deelnemer)$"};
    return has_all_words(sender->name, name_of(search, member)) ||
           (strchr(sender->name, ' ') != NULL &&
            has_all_words(name_of(search, member), sender->name)) ||
           pattern_match(&hidden, sender->name, NULL);
}

/* The member's id in the download's course system, or NULL if the roster does not give it. */
static const char *system_id_of(const struct search *search, size_t member)
{
    char *const *ids = search->roster->members.items[member].ids.of;
    const char *stated = ids[search->matches->system_kind];
    return stated != NULL || !search->matches->are_numbers_its ? stated : ids[ID_BARE_NUMBER];
}

static void doubt(struct match *match, const member_list *one, const member_list *other,
                  const char *cause)
{
    members_add_all(&match->candidates, one);
    members_add_all(&match->candidates, other);
    match->members.count = 0;
    text_set(&match->doubt, "%s", cause);
}

/* False if the ids in the sender's name say nothing. */
static bool match_ids(const struct search *search, const struct student *sender,
                      const member_list *by_name, struct match *match)
{
    const member_list *by_number = find(search, CLUE_NUMBER, sender->ids.of[ID_NUMBER]);
    const member_list *found =
        by_number->count > 0
            ? by_number
            : find(search, CLUE_SYSTEM_ID, sender->ids.of[search->matches->system_kind]);
    if (found->count == 0)
        return false;
    size_t member = found->items[0];
    bool agrees = names_agree(search, sender, member);
    bool is_same_kind = found == by_number || system_id_of(search, member) != NULL;
    if (found->count > 1)
        doubt(match, found, by_name, "its id stands several times on the roster");
    else if (by_name->count > 0 && !members_hold(by_name, member))
        doubt(match, found, by_name,
              "its id is one student's on the roster, and its name another's");
    else if (!is_same_kind)
        return false; /* two numbers of different kinds can be equal by chance */
    else if (!agrees && search->matches->system_kind == ID_PARTICIPANT)
        doubt(match, found, by_name,
              "its id is a student's on the roster, but its name is not, so it may be a group's");
    else
        members_add(&match->members, member);
    return true;
}

/* A name may be a login, a person's name or a team's. It must not be two people's. */
static void match_name(const struct search *search, const struct student *sender, const char *name,
                       struct match *match)
{
    const member_list *by_id = find(search, CLUE_ID, name);
    const member_list *by_team = find(search, CLUE_TEAM, name);
    bool is_login = sender->ids.of[ID_LOGIN] != NULL && by_id->count > 0;
    const member_list *by_name = is_login ? by_id : find(search, CLUE_NAME, name);
    const member_list *found = by_id->count > 0 ? by_id : by_name;
    size_t member = found->count > 0 ? found->items[0] : 0;
    if (found->count > 1)
        doubt(match, found, by_name, "it matches several students on the roster");
    else if (by_name->count > 0 && !members_hold(by_name, member))
        doubt(match, found, by_name, "it is one student's id on the roster, and another's name");
    else if (found->count == 1 && by_team->count > 0 && !members_hold(by_team, member))
        doubt(match, found, by_team, "it names both a student and a team of others");
    else if (found->count == 1)
        members_add(&match->members, member);
}

static void match_whole(const struct search *search, const struct student *sender,
                        struct match *match)
{
    OWNED char *name = without_copy_number(sender->name);
    const member_list *by_name = find(search, CLUE_NAME, name);
    const member_list *by_team = find(search, CLUE_TEAM, name);
    if (by_team->count > 0 && by_name->count + find(search, CLUE_ID, name)->count == 0) {
        members_add_all(&match->members, by_team);
        match->is_by_team = true;
    } else if (!match_ids(search, sender, by_name, match)) {
        match_name(search, sender, name, match);
    }
}

/* The words of a sender's name, sorted by what they say. */
struct parts {
    member_list by_word, by_number, team;
    struct strings ids;  /* the single words that were taken for somebody's id */
    struct strings left; /* the words that say nothing */
    size_t teams, short_numbers;
    bool says_team;
};

static bool is_number(const char *word)
{
    return word[strspn(word, "0123456789")] == '\0';
}

static bool is_shared(const struct search *search, const struct strings *words, size_t index)
{
    size_t count = counts_of(&search->words, words->items[index]);
    bool is_prefix_of_pair = count == 2 && search->senders == 2 && index + 1 < words->count;
    return is_prefix_of_pair || (count > 2 && 2 * count > search->senders);
}

/* Takes the longest run of words that spells a team, an id or a name. Returns its length, or 0. */
static size_t take_run(const struct search *search, const struct strings *words, size_t first,
                       size_t shortest, struct parts *parts)
{
    for (size_t count = words->count - first; count >= shortest; count--) {
        OWNED char *text =
            spelling_joined(&(struct strings){words->items + first, count, 0}, 0, " ");
        const member_list *by_team = find(search, CLUE_TEAM, text);
        const member_list *by_id = find(search, CLUE_ID_WORDS, text);
        const member_list *by_name = find(search, CLUE_NAME, text);
        if (by_team->count + by_id->count + by_name->count == 0)
            continue;
        if (by_team->count > 0) {
            members_add_all(&parts->team, by_team);
            parts->teams++;
        }
        members_add_all(is_number(text) ? &parts->by_number : &parts->by_word, by_id);
        if (by_id->count != 1 || !members_hold(by_name, by_id->items[0]))
            members_add_all(&parts->by_word, by_name);
        if (by_id->count > 1 || (by_id->count == 0 && by_name->count > 1) ||
            (by_id->count == 1 && by_name->count > 0 && !members_hold(by_name, by_id->items[0])))
            strings_add(&parts->left, "%s", "?"); /* it is several people's, so nobody's for sure */
        if (count == 1 && by_id->count > 0)
            strings_add(&parts->ids, "%s", text);
        parts->short_numbers += is_number(text) && strlen(text) < LONG_NUMBER;
        return count;
    }
    return 0;
}

static struct parts split_name(const struct search *search, const struct student *sender)
{
    static const char *const fillers[] = {"and", "und", "git", "pagelab", NULL};
    static const char *const team_words[] = {"team", "group", "gruppe", NULL};
    OWNED char *name = without_copy_number(sender->name);
    OWNED_STRINGS words = spelling_words(name);
    struct parts parts = {0};
    for (size_t first = 0; first < words.count;) {
        const char *word = words.items[first];
        bool says_team = name_index(team_words, word) >= 0;
        bool is_padding = says_team || name_index(fillers, word) >= 0 ||
                          is_shared(search, &words, first) || strcmp(word, sender->id) == 0;
        size_t count = take_run(search, &words, first, is_padding ? 2 : 1, &parts);
        if (count == 0 && !is_padding)
            strings_add(&parts.left, "%s", word);
        parts.says_team |= says_team;
        first += count > 0 ? count : 1;
    }
    return parts;
}

static size_t count_with_word(const struct search *search, const member_list *members,
                              const char *word, const member_list *except)
{
    size_t count = 0;
    ARRAY_FOR_EACH (member, members)
        count += members_hold(find(search, CLUE_NAME_WORD, word), *member) &&
                 !members_hold(except, *member);
    return count;
}

/* In "lee-ann", lee may be the login of a second student, or only a part of Ann's name. */
static bool may_be_one_name(const struct search *search, const struct parts *parts,
                            const member_list *members)
{
    if (parts->ids.count + parts->left.count < 2 && members->count < 2)
        return false;
    ARRAY_FOR_EACH (id, &parts->ids) {
        const member_list *owners = find(search, CLUE_ID_WORDS, *id);
        if (count_with_word(search, members, *id, owners) > 0)
            return true;
        ARRAY_FOR_EACH (other, find(search, CLUE_NAME_WORD, *id)) {
            bool has_all = !members_hold(members, *other);
            ARRAY_FOR_EACH (word, &parts->ids)
                has_all &= members_hold(find(search, CLUE_NAME_WORD, *word), *other);
            ARRAY_FOR_EACH (word, &parts->left)
                has_all &= members_hold(find(search, CLUE_NAME_WORD, *word), *other);
            if (has_all)
                return true;
        }
    }
    return false;
}

/* Any word that is left over may mean somebody else, and any number may mean something else. */
static bool are_parts_sure(const struct search *search, const struct student *sender,
                           const struct parts *parts, const member_list *members)
{
    ARRAY_FOR_EACH (word, &parts->left)
        if (count_with_word(search, members, *word, &(member_list){0}) == 0)
            return false;
    if (parts->teams > 0)
        return parts->teams == 1 && members->count == parts->team.count;
    if (parts->by_word.count > 0
            ? members->count > parts->by_word.count
            : parts->short_numbers > 0 &&
                  (members->count > 1 || parts->says_team || search->senders < 2))
        return false;
    if (sender->platform == &platform_ilias && members->count > 1)
        return false; /* its names are one person's, also within a team */
    return !may_be_one_name(search, parts, members);
}

/* Such as lab3-ann, ann+ben or paging-otters. */
static void match_parts(const struct search *search, const struct student *sender,
                        struct match *match)
{
    struct parts parts = split_name(search, sender);
    members_add_all(&match->members, &parts.team);
    members_add_all(&match->members, &parts.by_word);
    members_add_all(&match->members, &parts.by_number);
    match->is_by_team = parts.teams > 0;
    if (match->members.count > 0 && !are_parts_sure(search, sender, &parts, &match->members)) {
        if (parts.short_numbers == 0)
            members_add_all(&match->candidates, &parts.by_number);
        doubt(match, &parts.by_word, &parts.team, "it matches nobody on the roster for certain");
    }
    if (match->members.count == 1 && search->is_taken[match->members.items[0]]) {
        doubt(match, &match->members, &match->members,
              "it may be a second upload of a student who has one already");
        match->is_second = true;
    }
    free(parts.by_word.items);
    free(parts.by_number.items);
    free(parts.team.items);
    strings_free(&parts.ids);
    strings_free(&parts.left);
}

/* Holds a match with one member against what the course system says of the sender. */
static void check_system_id(const struct search *search, const struct student *sender,
                            struct match *match)
{
    const char *id = sender->ids.of[search->matches->system_kind];
    if (id == NULL || match->members.count != 1 || match->is_by_team)
        return;
    size_t member = match->members.items[0];
    match->may_be_shared = !names_agree(search, sender, member);
    if (system_id_of(search, member) != NULL &&
        !members_hold(find(search, CLUE_SYSTEM_ID, id), member))
        doubt(match, &match->members, &match->members,
              "the name is on the roster, but with another id");
}

/* They are if most senders stand on the roster with the same number and the same name. */
static bool are_numbers_of_system(const struct search *search, const student_list *senders)
{
    size_t agreeing = 0;
    ARRAY_FOR_EACH (sender, senders) {
        const member_list *found =
            find(search, CLUE_SYSTEM_ID, sender->ids.of[search->matches->system_kind]);
        agreeing += found->count == 1 && names_agree(search, sender, found->items[0]) &&
                    system_id_of(search, found->items[0]) == NULL;
    }
    return 2 * agreeing > senders->count;
}

struct matches matches_find(const student_list *senders, const struct roster *roster)
{
    struct matches matches = {.system_kind = ID_SYSTEM};
    OWNED bool *is_taken = allocate(roster->members.count + 1);
    struct search search = {roster, &matches, .senders = senders->count, .is_taken = is_taken};
    ARRAY_FOR_EACH (sender, senders) {
        OWNED char *name = without_copy_number(sender->name);
        OWNED_STRINGS words = spelling_words(name);
        ARRAY_FOR_EACH (word, &words)
            counts_add(&search.words, *word, 1);
        if (sender->platform != NULL && sender->id[0] != '\0')
            matches.system_kind = sender->platform->id_kind;
    }
    search.directory = directory_make(roster, matches.system_kind);
    matches.are_numbers_its = are_numbers_of_system(&search, senders);
    ARRAY_FOR_EACH (sender, senders) {
        struct match match = {0};
        match_whole(&search, sender, &match);
        if (match.members.count == 1 && !match.is_by_team)
            is_taken[match.members.items[0]] = true;
        ARRAY_PUSH(&matches.all, match);
    }
    for (size_t i = 0; i < matches.all.count; i++) {
        struct match *match = &matches.all.items[i];
        if (match->members.count == 0 && match->doubt == NULL)
            match_parts(&search, &senders->items[i], match);
        check_system_id(&search, &senders->items[i], match);
    }
    directory_free(&search.directory);
    counts_free(&search.words);
    return matches;
}

void matches_free(struct matches *matches)
{
    ARRAY_FOR_EACH (match, &matches->all) {
        free(match->members.items);
        free(match->candidates.items);
        free(match->doubt);
    }
    free(matches->all.items);
}
