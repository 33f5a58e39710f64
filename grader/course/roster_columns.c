#include "course/roster_columns.h"

#include "course/pattern.h"
#include "course/spelling.h"

#define TOP_ROWS 50

/* Each is matched against a title's letters and digits, run together. */
static struct pattern titles[COLUMN_COUNT] = {
    [COLUMN_ID] = {.expression = "^(id|identifier|orgdefinedid)$"},
    [COLUMN_LOGIN] =
        {.expression = "^(username|login|loginid|userid|netid|andrewid|benutzername|anmeldename)$"},
    [COLUMN_NUMBER] = {.expression =
                           "^(idnumber|student(id|number|no)|sid|sisuserid|matrikel(nummer|nr))$"},
    [COLUMN_OTHER_LOGIN] = {.expression = "^(sisloginid|git(hub|lab)(username|login)?)$"},
    [COLUMN_EMAIL] = {.expression = "^email(address|adresse)?$"},
    [COLUMN_NAME] = {.expression = "^(name|fullname|student|studentname|vollstandigername)$"},
    [COLUMN_FIRST_NAME] = {.expression = "^(firstname|givenname|vorname)$"},
    [COLUMN_LAST_NAME] = {.expression = "^(lastname|surname|familyname|nachname)$"},
    [COLUMN_TEAM] = {.expression = "^team(name)?$"},
    [COLUMN_GROUP] = {.expression = "^(group(name)?|gruppe)$"},
    [COLUMN_DUE] = {.expression = "^(due|duedate|deadline|extension)$"},
    [COLUMN_SUBMITTED] = {.expression = "^(submitted|lastmodifiedsubmission)$"},
    [COLUMN_ADJUST] = {.expression = "^adjust(ment)?(points|pts)?$"},
    [COLUMN_REASON] = {.expression = "^reason$"},
};

/* How many columns the row names, or 0 if none of them holds ids. */
static size_t read_titles(const struct strings *cells, size_t places[COLUMN_COUNT])
{
    size_t known = 0;
    bool has_id = false;
    for (size_t i = 0; i < cells->count; i++) {
        OWNED_STRINGS words = spelling_words(cells->items[i]);
        OWNED char *title = spelling_joined(&words, 0);
        for (enum column column = 0; column < COLUMN_COUNT; column++) {
            if (places[column] > 0 || !pattern_match(&titles[column], title, NULL))
                continue;
            places[column] = i + 1;
            has_id |= column < COLUMN_NAME;
            known++;
        }
    }
    return has_id ? known : 0;
}

bool roster_find_header(const char *text, struct roster_header *header)
{
    size_t most = 0;
    for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
        OWNED_SHEET rows = sheet_split(text, *separator, TOP_ROWS);
        for (size_t row = 0; row < rows.count; row++) {
            struct roster_header found = {*separator, row, {0}};
            size_t known = read_titles(&rows.items[row].cells, found.places);
            if (known > most) {
                most = known;
                *header = found;
            }
        }
    }
    return most > 0;
}
