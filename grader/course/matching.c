#include "course/matching.h"

#include "base/text.h"
#include "course/spelling.h"

#include <stdlib.h>

/* What a sender can share with a member. */
enum clue { CLUE_ID, CLUE_NAME, CLUE_TEAM, CLUE_ID_WORDS };

struct search {
    const struct roster *roster;
    struct counts places; /* of each "CLUE/TEXT" in `holders`, from 1 */
    ARRAY(struct match) holders;
    struct counts words; /* in how many senders' names each stands */
    size_t senders;
    bool *is_taken; /* for each member: a submission bears just their id or name */
};

static void add_member(struct match *match, size_t member)
{
    ARRAY_FOR_EACH (known, &match->members)
        if (*known == member)
            return;
    ARRAY_PUSH(&match->members, member);
}

static void file_under(struct search *search, enum clue clue, char *owned_text, size_t member)
{
    OWNED char *text = owned_text;
    OWNED char *key = format_string("%d/%s", clue, text);
    if (text[0] == '\0')
        return;
    if (counts_of(&search->places, key) == 0) {
        ARRAY_PUSH(&search->holders, (struct match){0});
        counts_add(&search->places, key, search->holders.count);
    }
    size_t place = counts_of(&search->places, key);
    if (place > 0 && place <= search->holders.count)
        add_member(&search->holders.items[place - 1], member);
}

static const struct match *look_up(const struct search *search, enum clue clue, char *owned_text)
{
    static const struct match nobody = {0};
    OWNED char *text = owned_text;
    OWNED char *key = format_string("%d/%s", clue, text);
    size_t place = counts_of(&search->places, key);
    return place > 0 ? &search->holders.items[place - 1] : &nobody;
}

static char *run_together(const char *text)
{
    OWNED_STRINGS words = spelling_words(text);
    return spelling_joined(&words, 0);
}

static void file_member(struct search *search, size_t index)
{
    char *const *cells = search->roster->members.items[index].cells;
    for (enum column column = 0; column <= COLUMN_EMAIL; column++) {
        OWNED char *user = format_string("%.*s", (int)strcspn(cells[column], "@"), cells[column]);
        file_under(search, CLUE_ID, spelling_of_id(cells[column]), index);
        file_under(search, CLUE_ID, spelling_of_id(user), index);
        OWNED char *words = run_together(user);
        file_under(search, CLUE_ID_WORDS, spelling_of_id(words), index);
    }
    /* "Ann Lee", "Lee, Ann" and Canvas's "leeann" are one name. */
    OWNED_STRINGS words = spelling_words(cells[COLUMN_NAME]);
    for (size_t first = 0; first < words.count; first++)
        file_under(search, CLUE_NAME, spelling_joined(&words, first), index);
    file_under(search, CLUE_TEAM, run_together(cells[COLUMN_TEAM]), index);
    file_under(search, CLUE_TEAM, run_together(cells[COLUMN_GROUP]), index);
}

static bool holds(const struct match *match, size_t member)
{
    ARRAY_FOR_EACH (known, &match->members)
        if (*known == member)
            return true;
    return false;
}

/* The id in a download may be the course system's own, and equal another student's by chance. */
static void match_whole(struct search *search, const struct student *sender, struct match *match)
{
    const struct match *by_id = look_up(search, CLUE_ID, spelling_of_id(sender->id));
    const struct match *by_login = look_up(search, CLUE_ID, spelling_of_id(sender->name));
    const struct match *by_name = look_up(search, CLUE_NAME, run_together(sender->name));
    const struct match *by_team = look_up(search, CLUE_TEAM, run_together(sender->name));
    const struct match *found = by_id->members.count > 0      ? by_id
                                : by_login->members.count > 0 ? by_login
                                                              : by_name;
    bool is_named = found->members.count == 1 && holds(by_name, found->members.items[0]);
    if (by_team->members.count > 0 && by_login->members.count == 0 && !is_named) {
        ARRAY_FOR_EACH (member, &by_team->members)
            add_member(match, *member);
    } else if (found->members.count > 1) {
        text_set(&match->doubt, "it matches %zu students on the roster", found->members.count);
    } else if (found == by_id && by_name->members.count > 0 && !is_named) {
        text_set(&match->doubt, "its id is one student's on the roster, and its name another's");
    } else if (found->members.count == 1) {
        add_member(match, found->members.items[0]);
        match->is_by_id = found == by_id;
        search->is_taken[found->members.items[0]] = true;
    }
}

/* How many words from the `first` on spell one member's id or name, at most; or 0. */
static size_t match_words(const struct search *search, const struct strings *words, size_t first,
                          size_t *member)
{
    for (size_t count = words->count - first; count > 0; count--) {
        OWNED char *text = spelling_joined(&(struct strings){words->items + first, count, 0}, 0);
        const struct match *found = look_up(search, CLUE_ID_WORDS, spelling_of_id(text));
        if (found->members.count == 0)
            found = look_up(search, CLUE_NAME, copy_string(text));
        if (found->members.count == 1) {
            *member = found->members.items[0];
            return count;
        }
    }
    return 0;
}

static bool is_filler(const struct search *search, const char *word)
{
    static const char *const fillers[] = {"and", "und", "team", "group", "git", "pagelab", NULL};
    size_t count = counts_of(&search->words, word);
    return name_index(fillers, word) >= 0 || (count > 2 && 2 * count > search->senders);
}

static bool is_in_names(const struct search *search, const struct match *match, const char *word)
{
    ARRAY_FOR_EACH (member, &match->members) {
        OWNED_STRINGS words =
            spelling_words(search->roster->members.items[*member].cells[COLUMN_NAME]);
        if (words.count > 0 && name_index((const char *const *)words.items, word) >= 0)
            return true;
    }
    return false;
}

/* Such as lab3-ann, or ann+ben. Any word that is left over may mean somebody else. */
static void match_parts(const struct search *search, const struct student *sender,
                        struct match *match)
{
    OWNED_STRINGS words = spelling_words(sender->name);
    OWNED_STRINGS left = {0};
    for (size_t first = 0; first < words.count;) {
        size_t member = 0;
        size_t count = match_words(search, &words, first, &member);
        bool is_padding = count <= 1 && is_filler(search, words.items[first]);
        if (count > 0 && !is_padding)
            add_member(match, member);
        else if (!is_padding)
            strings_add(&left, "%s", words.items[first]);
        first += count > 0 ? count : 1;
    }
    bool is_sure = true;
    ARRAY_FOR_EACH (word, &left)
        is_sure &= is_in_names(search, match, *word) ||
                   (sender->platform != NULL && strcmp(*word, sender->id) == 0);
    if (!is_sure || (match->members.count == 1 && search->is_taken[match->members.items[0]]))
        match->members.count = 0;
}

struct match *matches_find(const struct handins *handins, const struct roster *roster)
{
    size_t count = handins->students.count;
    const struct student *senders = handins->students.items;
    struct match *matches = allocate((count + 1) * sizeof *matches);
    OWNED bool *is_taken = allocate(roster->members.count + 1);
    struct search search = {.roster = roster, .senders = count, .is_taken = is_taken};
    for (size_t i = 0; i < roster->members.count; i++)
        file_member(&search, i);
    for (size_t i = 0; i < count; i++) {
        OWNED_STRINGS words = spelling_words(senders[i].name);
        ARRAY_FOR_EACH (word, &words)
            counts_add(&search.words, *word, 1);
        match_whole(&search, &senders[i], &matches[i]);
    }
    for (size_t i = 0; i < count; i++)
        if (matches[i].members.count == 0 && matches[i].doubt == NULL)
            match_parts(&search, &senders[i], &matches[i]);
    matches_free(search.holders.items, search.holders.count);
    counts_free(&search.places);
    counts_free(&search.words);
    return matches;
}

void matches_free(struct match *matches, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(matches[i].members.items);
        free(matches[i].doubt);
    }
    free(matches);
}
