#include "course/people/directory.h"

#include "base/text.h"
#include "course/people/spelling.h"

#include <ctype.h>
#include <stdlib.h>

bool members_hold(const member_list *members, size_t member)
{
    ARRAY_FOR_EACH (known, members)
        if (*known == member)
            return true;
    return false;
}

void members_add(member_list *members, size_t member)
{
    if (!members_hold(members, member))
        ARRAY_PUSH(members, member);
}

void members_add_all(member_list *members, const member_list *more)
{
    ARRAY_FOR_EACH (member, more)
        members_add(members, *member);
}

/* Words run together, but two numbers stay apart: team 1-1 is not team 11. */
static char *spell(enum clue clue, const char *text)
{
    if (clue == CLUE_ID || clue == CLUE_NUMBER || clue == CLUE_SYSTEM_ID)
        return spelling_of_id(text);
    OWNED_STRINGS words = spelling_words(text);
    OWNED_BUFFER joined = {0};
    ARRAY_FOR_EACH (word, &words) {
        OWNED char *plain = spelling_of_id(*word);
        bool are_numbers = joined.size > 0 &&
                           isdigit((unsigned char)joined.data[joined.size - 1]) &&
                           isdigit((unsigned char)plain[0]);
        bool stays_apart = joined.size > 0 && (clue == CLUE_ID_WORDS || are_numbers);
        buffer_format(&joined, "%s%s", stays_apart ? " " : "",
                      clue == CLUE_ID_WORDS ? plain : *word);
    }
    return buffer_take(&joined);
}

static void file_under(struct directory *directory, enum clue clue, const char *text, size_t member)
{
    OWNED char *spelled = spell(clue, or_empty(text));
    OWNED char *key = format_string("%d/%s", clue, spelled);
    if (spelled[0] == '\0')
        return;
    if (counts_of(&directory->places, key) == 0) {
        ARRAY_PUSH(&directory->lists, (member_list){0});
        counts_add(&directory->places, key, directory->lists.count);
    }
    size_t place = counts_of(&directory->places, key);
    if (place == 0 || place > directory->lists.count)
        return;
    /* Members are filed in order, so only the last can be the same. */
    member_list *list = &directory->lists.items[place - 1];
    if (list->count == 0 || list->items[list->count - 1] != member)
        ARRAY_PUSH(list, member);
}

static void file_name(struct directory *directory, const char *name, size_t member)
{
    OWNED_STRINGS words = spelling_words(or_empty(name));
    for (size_t first = 0; first < words.count; first++) {
        OWNED char *rotation = spelling_joined(&words, first, " ");
        file_under(directory, CLUE_NAME, rotation, member);
        file_under(directory, CLUE_NAME_WORD, words.items[first], member);
    }
}

struct directory directory_make(const struct roster *roster, enum id_kind system_kind)
{
    struct directory directory = {0};
    for (size_t i = 0; i < roster->members.count; i++) {
        char *const *cells = roster->members.items[i].cells;
        char *const *ids = roster->members.items[i].ids.of;
        for (enum column column = 0; column < COLUMN_NAME; column++) {
            const char *id = cells[column];
            OWNED char *user = format_string("%.*s", (int)strcspn(id, "@"), id);
            file_under(&directory, CLUE_ID, id, i);
            file_under(&directory, CLUE_ID, user, i);
            file_under(&directory, CLUE_ID_WORDS, id, i);
            file_under(&directory, CLUE_ID_WORDS, user, i);
        }
        file_under(&directory, CLUE_NUMBER, ids[ID_NUMBER], i);
        file_under(&directory, CLUE_NUMBER, ids[ID_BARE_NUMBER], i);
        file_under(&directory, CLUE_NUMBER, ids[ID_BARE_WORD], i);
        file_under(&directory, CLUE_SYSTEM_ID,
                   ids_either(&roster->members.items[i].ids, system_kind, ID_BARE_NUMBER), i);
        file_name(&directory, cells[COLUMN_NAME], i);
        file_name(&directory, ids[ID_FULL_NAME], i);
        file_under(&directory, CLUE_TEAM, cells[COLUMN_TEAM], i);
        file_under(&directory, CLUE_TEAM, cells[COLUMN_GROUP], i);
    }
    return directory;
}

const member_list *directory_find(const struct directory *directory, enum clue clue,
                                  const char *text)
{
    static const member_list nobody = {0};
    OWNED char *spelled = spell(clue, or_empty(text));
    OWNED char *key = format_string("%d/%s", clue, spelled);
    size_t place = counts_of(&directory->places, key);
    return place > 0 ? &directory->lists.items[place - 1] : &nobody;
}

void directory_free(struct directory *directory)
{
    ARRAY_FOR_EACH (list, &directory->lists)
        free(list->items);
    free(directory->lists.items);
    counts_free(&directory->places);
}
