/* Rosters as people and spreadsheets save them, and whose a submission is. */
#include "unit/unit.h"

#include "base/files.h"
#include "course/matching.h"

#include <stdlib.h>

#define CLEAN "7|Zoë, A|2026-11-05 23:59|250|ill, badly\n"

/* A line for each member, or the error. */
static char *read_text(const char *text, size_t size, const char *due, struct roster *roster)
{
    OWNED char *path = format_string("%s/roster.csv", unit_folder());
    OWNED_BUFFER lines = {0};
    struct error error;
    ck_assert(file_write(path, text, size, &error));
    if (!roster_read(path, moment_read(due, DAY_FIRST), roster, &error))
        return copy_string(error.message);
    ARRAY_FOR_EACH (member, &roster->members)
        buffer_format(&lines, "%s|%s|%s|%ld|%s\n", member->id, member->cells[COLUMN_NAME],
                      moment_show(member->due).text, member->adjustment,
                      member->cells[COLUMN_REASON]);
    return buffer_take(&lines);
}

UNIT_TEST(every_way_of_saving_gives_the_same_roster)
{
    static const char *const forms[] = {
        "ID,Name,Due,Adjust,Reason\n7,\"Zoë, A\",2026-11-05 23:59,2.5,\"ill, badly\"",
        "\xEF\xBB\xBFsep=;\r\nOS, \"winter;;\r\n\r\nid;NAME;due;adjust;reason;\r\n;;;;\r\n7;Zoë, "
        "A;05.11.2026 23:59;2,5;ill, badly;\r\n",
        "Reason\tAdjust\tDue\tName\tID\rill, badly\t+2.50\t11/5/26 11:59 PM\tZo\xEB, A\t=\"7\"\r",
        "ID,Name,Due,Adjust,Reason\n'7, \"Zoë, A\" ,5-Nov-26,2,5,ill, badly\n\nTotal,,,2.5\n",
        "OrgDefinedId,Name,Due,Adjust,Reason\n#7,\"Zoë, A\",46331.99931,2.5E+00,\"ill,\nbadly\"\n",
        "ID|Name|Due|Adjust|Reason\n7|Zoë, A|2026-11-05T23:59:00|2.5|ill, badly\n7|Zoë, "
        "A|2026-11-05T23:59:00|2.5|ill, badly",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        OWNED_ROSTER roster = {0};
        OWNED char *found = read_text(forms[i], strlen(forms[i]), "2026-11-02", &roster);
        ck_assert_str_eq(found, CLEAN);
    }
    static const char wide[] = "\xFF\xFEI\0D\0\t\0N\0a\0m\0e\0\n\0x\0\t\0\xEB\0";
    OWNED_ROSTER roster = {0};
    OWNED char *found = read_text(wide, sizeof wide - 1, "", &roster);
    ck_assert_str_eq(found, "x|ë||0|\n");
}

UNIT_TEST(what_cannot_be_read_is_refused_at_its_line)
{
    static const char *const cases[][2] = {
        {"Who,What\na,b\n", "no header row"},
        {"ID,Name\n", "lists nobody"},
        {"ID,Name,Due\na,A,11/05/2026\n", ":2: it is unclear whether"},
        {"ID,Name,Due\n\na,A,soon\n", ":3: \"soon\" is no date"},
        {"ID,Name,Adjust\na,A,5%\n", ":2: Adjust must be points"},
        {"ID,Name\n07,A\n7,B\n", ":3: 7 is in line 2 too"},
        {"ID,Name\n1.23E+11,A\n", "has rounded the id"},
        {"ID,Name,Due\na,Lee,Ann,2026-11-05\n", ":2: the row has more cells"},
        {"PK\3\4", "save it as CSV"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        OWNED_ROSTER roster = {0};
        OWNED char *found = read_text(cases[i][0], strlen(cases[i][0]), "", &roster);
        ASSERT_CONTAINS(found, cases[i][1]);
    }
}

UNIT_TEST(a_sender_is_matched_only_where_that_is_sure)
{
    static const char text[] =
        "ID,Name,Group\nAnn,Ann Lee,G 1\n0042,Zoë Müller,G 1\nben,Sam Ode,\ncem,Sam Ode,\n";
    /* A name and an id, and the members' indexes. Each is the only sender. */
    static const char *const cases[][3] = {
        {"ANN", "", "0"},          {"42", "", "1"},
        {"mullerzoe", "9", "1"},   {"Lee_Ann_ann", "5", "0"},
        {"ben_and_cem", "", "23"}, {"g1", "", "01"},
        {"Sam Ode", "", ""},       {"ann-marie", "", ""},
        {"Ann Lee", "42", ""},     {"Zoe\u0308 Mu\u0308ller", "", "1"},
    };
    OWNED_ROSTER roster = {0};
    free(read_text(text, strlen(text), "", &roster));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct student sender = {.name = (char *)cases[i][0], .id = (char *)cases[i][1]};
        struct match *match = matches_find(&(struct handins){.students = {&sender, 1, 1}}, &roster);
        OWNED_BUFFER found = {0};
        ARRAY_FOR_EACH (member, &match->members)
            buffer_format(&found, "%zu", *member);
        ck_assert_msg(strcmp(buffer_text(&found), cases[i][2]) == 0, "%s: %s", cases[i][0],
                      buffer_text(&found));
        matches_free(match, 1);
    }
}
