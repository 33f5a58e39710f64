/* Rosters as people and spreadsheets save them, and whose a submission is. */
#include "unit/unit.h"

#include "base/files.h"
#include "course/people/matching.h"
#include "unit/intake/test_intake_fixture.h"

#include <stdlib.h>

#define CLEAN "7|Zoë, A|2026-11-05 23:59|250|ill, badly\n"

/* A line for each member, or the error. */
static char *read_text(const char *text, size_t size, const char *due, struct roster *roster)
{
    OWNED char *path = format_string("%s/roster.csv", unit_folder());
    OWNED_BUFFER lines = {0};
    struct error error;
    ck_assert(file_write(path, text, size, &error));
    if (!roster_read(path, instant_read_plain(due).latest, roster, &error))
        return copy_string(error.message);
    ARRAY_FOR_EACH (member, &roster->members)
        buffer_format(&lines, "%s|%s|%s|%ld|%s\n", member->id, member->cells[COLUMN_NAME],
                      instant_show(member->due).text, member->adjustment,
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
        "ID|Name|Due|Adjust|Reason\n7.0|Zoë, A|2026-11-05T23:59:00|2.5|ill, badly\n7|Zoë, "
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
        {"ID,Name,Student ID\na,A,1.23E+11\n", "has rounded the id"},
        {"ID,Email\na,a@x\na,b@x\n", ":3: a is in line 2 too"},
        {"\xD0\xCF\x11", "save it as CSV or .xlsx"},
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
        {"ann (42)", "", "0"},     {"ann_42", "", ""},
        {"team 42", "", ""},       {"pagelab-42", "", ""},
        {"ann_ode", "", ""},       {"lee-ann", "", "0"},
        {"ode+ann", "", ""},       {"git-G 1", "", "01"},
    };
    OWNED_ROSTER roster = {0};
    free(read_text(text, strlen(text), "", &roster));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct platform *platform = cases[i][1][0] != '\0' ? &platform_canvas : NULL;
        struct student sender = {.name = (char *)cases[i][0],
                                 .id = (char *)cases[i][1],
                                 .ids = sender_ids(platform, cases[i][0], cases[i][1]),
                                 .platform = platform};
        OWNED_MATCHES matches = matches_find(&(student_list){&sender, 1, 1}, &roster);
        OWNED_BUFFER found = {0};
        ARRAY_FOR_EACH (member, &matches.all.items[0].members)
            buffer_format(&found, "%zu", *member);
        ck_assert_msg(strcmp(buffer_text(&found), cases[i][2]) == 0, "%s: %s", cases[i][0],
                      buffer_text(&found));
        ids_free(&sender.ids);
    }
}

UNIT_TEST(a_date_is_read_in_seven_languages)
{
    static const char *const forms[] = {
        "Tuesday, 3 March 2026, 10:12 PM", "Dienstag, 3. März 2026, 22:12",
        "mardi 3 mars 2026, 22:12",        "martes, 3 de marzo de 2026, 22:12",
        "terça-feira, 3 mar. 2026, 22:12", "terça, 3 de março de 2026 às 22:12",
        "martedì, 3 marzo 2026, 22:12",    "dinsdag, 3 maart 2026, 22:12",
        "mar., 3 mar. 2026, 10:12 p. m.",  "3 mars 2026 à 22 h 12",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        ck_assert_msg(
            strcmp(instant_show(instant_read_plain(forms[i]).latest).text, "2026-03-03 22:12") == 0,
            "%s", forms[i]);
    ck_assert_str_eq(instant_show(instant_read_plain("mar. 3 nov. 2026").latest).text,
                     "2026-11-03 23:59");
    ck_assert_int_eq(instant_read_plain("3 jui 2026").latest, 0); /* juin or juillet */
    ck_assert_int_eq(instant_read_plain("3 listopada 2026").latest, 0);
}

UNIT_TEST(a_change_of_the_clocks_adds_and_hides_no_hour)
{
    OWNED char *zone = NULL;
    struct error error;
    ck_assert_msg(instant_set_zone("Europe/Berlin", &zone, &error), "%s", error.message);
    ck_assert_int_eq(instant_read_plain("2027-03-28 03:30").earliest -
                         instant_read_plain("2027-03-27 23:30").earliest,
                     3 * HOUR);
    struct span twice = instant_read_plain("2026-10-25 02:30");
    ck_assert_int_eq(twice.earliest, instant_read_plain("2026-10-25T02:30+02:00").latest);
    ck_assert_int_eq(twice.latest, instant_read_plain("2026-10-25 01:30 UTC").earliest);
    ck_assert_str_eq(instant_show(twice.latest).text, "2026-10-25 02:30 +0100");
}

UNIT_TEST(every_row_and_column_of_a_roster_is_accounted_for)
{
    static const char text[] = "Winter term\nidentifier,github_username,github_id,name\n"
                               "Ann Lee,quokka7,101,\nDora Vik,,,\nAnn Lee,quokka7,101,\n"
                               "2 students,,,\n,,103,\n";
    OWNED_ROSTER roster = {0};
    OWNED char *found = read_text(text, strlen(text), "", &roster);
    ck_assert_str_eq(found, "Ann Lee|||0|\nDora Vik|||0|\n");
    ck_assert_str_eq(roster.account.items[0],
                     "Columns read from the roster: \"identifier\" (full name), "
                     "\"github_username\" (git login), \"name\" (name)");
    ck_assert_str_eq(roster.account.items[1], "Columns ignored: \"github_id\"");
    ck_assert_str_eq(roster.account.items[2],
                     "Rows passed over: line 1, \"Winter term\", stands above the header; line 5, "
                     "\"Ann Lee\", repeats an earlier row; line 6, \"2 students\", is no student; "
                     "line 7, \"103\", is no student");
}

UNIT_TEST(a_worksheet_whose_times_are_not_found_is_refused)
{
    static const char *const cases[][2] = {
        {"ID,Status,Czas\nParticipant 7,,\"3 November 2026, 10:12\"\n", "the title Submitted"},
        {"ID,Stan,Submitted\nParticipant 7,Do: 3 November 2026,\n", "the title Status"},
        {"ID,Status\nParticipant 7,Do: 3 listopada 2026\n", ":2: \"3 listopada 2026\" is no date"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        OWNED_ROSTER roster = {0};
        OWNED char *found = read_text(cases[i][0], strlen(cases[i][0]), "2026-11-02", &roster);
        ASSERT_CONTAINS(found, cases[i][1]);
    }
}

#define BOOK(properties)                                                                           \
    TEXT("xl/workbook.xml", "<workbook xmlns:r='r'>" properties "<sheets>"                         \
                            "<sheet name='Old' state='hidden' r:id='a'/>"                          \
                            "<sheet name='Class' r:id='b'/></sheets></workbook>"),                 \
        TEXT("xl/_rels/workbook.xml.rels",                                                         \
             "<Relationships><Relationship Id='a' Target='worksheets/sheet2.xml'/>"                \
             "<Relationship Id='b' Target='/xl/worksheets/sheet1.xml'/></Relationships>"),         \
        TEXT("xl/styles.xml", "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='00000'/>"   \
                              "</numFmts><cellStyleXfs><xf numFmtId='9'/></cellStyleXfs><cellXfs>" \
                              "<xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>"),    \
        TEXT("xl/sharedStrings.xml",                                                               \
             "<sst><si><t>ID</t></si><si><t>Name</t></si><si><t>Due</t></si><si><t>Reason</t>"     \
             "</si><si><r><t>Zoë </t></r><r><t>&amp; A</t></r><rPh><t>zoe</t></rPh></si></sst>"),  \
        TEXT("xl/worksheets/sheet2.xml",                                                           \
             "<worksheet><row><c t='s'><v>0</v></c></row></worksheet>")
#define CLASS_SHEET(days)                                                                         \
    TEXT("xl/worksheets/sheet1.xml",                                                              \
         "<x:worksheet xmlns:x='x'><x:row r='2'><x:c t='s'><x:v>0</x:v></x:c><x:c t='s'><x:v>1"   \
         "</x:v></x:c><x:c r='D2' t='s'><x:v>2</x:v></x:c><x:c t='s'><x:v>3</x:v></x:c></x:row>"  \
         "<x:row><x:c s='1'><x:v>4.2E1</x:v></x:c><x:c t='s'><x:v>4</x:v></x:c><x:c r='D3'><x:f>" \
         "A1+1</x:f><x:v>" days "</x:v></x:c><x:c t='inlineStr'><x:is><x:t>ill</x:t></x:is>"      \
         "</x:c></x:row><x:row><x:c t='str'><x:v>ben</x:v></x:c></x:row>"                         \
         "<x:mergeCell ref='E3:E4'/></x:worksheet>")

static char *read_workbook(const struct fixture_file *parts, struct roster *roster)
{
    OWNED char *path = fixture_write(FIXTURE_ZIP, parts);
    OWNED_BUFFER bytes = {0};
    struct error error;
    ck_assert(file_read(path, SIZE_MAX, &bytes, &error));
    return read_text(bytes.data, bytes.size, "2026-11-02", roster);
}

UNIT_TEST(a_workbook_is_a_roster)
{
    const struct fixture_file *const books[] = {
        FILES(BOOK(""), CLASS_SHEET("46331.999305555553")),
        FILES(BOOK("<workbookPr date1904='1'/>"), CLASS_SHEET("44869.999305555553"))};
    for (size_t i = 0; i < COUNT_OF(books); i++) {
        OWNED_ROSTER roster = {0};
        OWNED char *found = read_workbook(books[i], &roster);
        ck_assert_str_eq(found, "00042|Zoë & A|2026-11-05 23:59|0|ill\nben|||0|ill\n");
        ASSERT_CONTAINS(roster.warnings.items[0], "the sheet \"Old\" is not read");
    }
    OWNED_ROSTER roster = {0};
    OWNED char *cut = read_workbook(FILES(BOOK(""), CLASS_SHEET("<")), &roster);
    OWNED char *other = read_workbook(FILES(TEXT("content.xml", "<a/>")), &roster);
    ASSERT_CONTAINS(cut, "the workbook is damaged");
    ASSERT_CONTAINS(other, "no whole .xlsx workbook; save it as CSV");
}
