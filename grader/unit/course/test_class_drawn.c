#include "unit/course/test_class_drawn.h"

#include "base/files.h"
#include "base/text.h"
#include "course/people/spelling.h"
#include "unit/unit.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Few names, which also occur in each other's place, so that a careless match goes wrong. */
static const char *const first_names[] = {"Ann", "Ben", "Lee", "Zoë", "Kim", "Max", "Ann Marie"};
static const char *const last_names[] = {"Lee", "Roth", "Kim", "Müller", "Ben", "Ode 2", "Park"};
static const char *const team_names[] = {"", "Team 1", "Otters", "Team 2", "Group 12", "r2d2", "3"};

static uint32_t draw(struct drawn_class *class, size_t choices)
{
    class->random = class->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((class->random >> 33) % choices);
}

static char *run_together(const char *first, const char *second)
{
    OWNED char *both = format_string("%s %s", first, second);
    OWNED_STRINGS words = spelling_words(both);
    return spelling_joined(&words, 0, "");
}

/* Somebody who is not enrolled cannot be told from a namesake who is. */
static bool is_new(const struct drawn_class *class, const struct person *person)
{
    bool is_enrolled = (size_t)(person - class->people) < class->enrolled;
    for (const struct person *other = class->people; other < person; other++) {
        bool is_namesake = strstr(other->first, person->first) != NULL ||
                           strcmp(other->last, person->first) == 0 ||
                           strstr(person->first, other->first) != NULL;
        if (strcmp(other->login, person->login) == 0 || other->system_id == person->system_id ||
            strcmp(other->number, person->number) == 0 ||
            (!is_enrolled && is_namesake && strstr(person->last, other->last) != NULL))
            return false;
    }
    return true;
}

static void draw_person(struct drawn_class *class, bool has_short_numbers, struct person *person)
{
    bool is_enrolled = (size_t)(person - class->people) < class->enrolled;
    do {
        snprintf(person->first, sizeof person->first, "%s",
                 first_names[draw(class, COUNT_OF(first_names))]);
        snprintf(person->last, sizeof person->last, "%s",
                 is_enrolled ? last_names[draw(class, COUNT_OF(last_names))] : "Quin");
        OWNED char *first = run_together(person->first, "");
        OWNED char *last = run_together(person->last, "");
        uint32_t form = is_enrolled ? draw(class, 5) : 2;
        if (form == 2)
            snprintf(person->login, sizeof person->login, "%s.%s", first, last);
        else if (form > 2)
            snprintf(person->login, sizeof person->login, "%s%u", first, 1 + draw(class, 3));
        else
            snprintf(person->login, sizeof person->login, "%s", form == 0 ? first : last);
        snprintf(person->number, sizeof person->number, "%u",
                 (has_short_numbers ? 1 : 100200) + draw(class, 2 * DRAWN_MAX));
        person->system_id = 1 + draw(class, 2 * DRAWN_MAX);
    } while (!is_new(class, person));
    snprintf(person->email, sizeof person->email, "%s@example.org", person->login);
    snprintf(person->git, sizeof person->git, "gh%s", person->login);
    person->due = draw(class, 5) == 0 ? class->due + DAY : 0;
    person->time = class->due + (time_t)draw(class, 10 * 60) * MINUTE - 4 * HOUR;
    person->raw_score = 100 * (points_t)(20 + draw(class, 80));
}

static char *local_time(time_t time, const char *format)
{
    char text[80] = "";
    struct tm parts = {0};
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    if (time != 0)
        strftime(text, sizeof text, format, localtime_r(&time, &parts));
    return copy_string(text);
}

/* Where a course system or a person puts the upload. A folder ends with a slash. */
static char *upload_name(struct drawn_class *class, const struct person *person)
{
    const char *team = team_names[person->team];
    OWNED char *name = format_string("%s %s", person->first, person->last);
    OWNED char *flat =
        run_together(person->team > 0 ? team : person->last, person->team > 0 ? "" : person->first);
    OWNED char *time = local_time(
        person->time, class->layout == BY_BLACKBOARD ? "%F-%H-%M-%S" : "%b %-d, %Y %-I%M %p");
    const char *copy = draw(class, 4) > 0 ? "" : draw(class, 2) > 0 ? " (1)" : " (2)";
    uint32_t id = person->system_id;
    switch (class->layout) {
    case BY_LOGIN:
        return format_string("%s%s/", person->login, copy);
    case BY_NUMBER:
        return format_string("%s%s/", person->number, copy);
    case BY_NAME:
        return format_string("%s%s/", name, copy);
    case BY_CLASSROOM:
        return format_string("paging-%s/", person->team > 0 ? team : person->git);
    case BY_MOODLE: /* a group's id is drawn from the same range as the participants' */
        return format_string("%s_%zu_assignsubmission_file/", person->team > 0 ? team : name,
                             person->team > 0 ? person->team : id);
    case BY_CANVAS:
        return format_string("%s_%u_%u_", flat, 4100 + id, 9100000 + id);
    case BY_BLACKBOARD:
        return format_string("Lab_%s_attempt_%s_", person->login, time);
    case BY_BRIGHTSPACE:
        return format_string("%u-77 - %s - %s/", id, name, time);
    default:
        return format_string("%u-77 - %s_%s_%s_", id, person->number, name, time);
    }
}

static void write_upload(struct drawn_class *class, struct person *person)
{
    OWNED char *name = upload_name(class, person);
    OWNED char *path = format_string("%s/%sclock.c", class->download, name);
    OWNED char *folder = format_string("%.*s", (int)(strrchr(path, '/') - path), path);
    OWNED char *code = format_string("%" PRId64, person->raw_score);
    struct error error;
    if (file_exists(path))
        return; /* a namesake's folder is there, so this person hands in nothing */
    ck_assert(folder_create(folder, &error) && file_write(path, code, strlen(code), &error));
    for (size_t i = 0; i < class->count; i++)
        if (&class->people[i] == person ||
            (person->team > 0 && class->people[i].team == person->team))
            class->people[i].uploader = person;
}

static void add_worksheet_row(const struct person *person, bool is_german, struct buffer *text)
{
    const char *format = is_german ? "%-d. %B %Y, %H:%M" : "%A, %-d %B %Y, %-I:%M %p";
    OWNED char *due = local_time(person->due, format);
    OWNED char *time = local_time(person->uploader != NULL ? person->uploader->time : 0, format);
    buffer_format(text, "%s%u,%s %s,%s,\"%s%s\",%s,\"%s\"\n",
                  is_german ? "Teilnehmer/in" : "Participant ", person->system_id, person->first,
                  person->last, person->email, person->due != 0 ? "Draft - Until: " : "Draft", due,
                  team_names[person->team], time[0] != '\0' ? time : "-");
}

/* Either the export of the download's own system, or a list that the staff keep. */
static void write_roster(struct drawn_class *class)
{
    bool is_export = draw(class, 2) == 0 || class->layout == BY_CLASSROOM;
    bool is_worksheet = is_export && class->layout == BY_MOODLE;
    bool is_of_canvas = is_export && class->layout == BY_CANVAS;
    bool is_german = draw(class, 2) == 0;
    bool has_bare_id = draw(class, 2) == 0;
    OWNED_BUFFER text = {0};
    buffer_format(
        &text, "%s\n",
        is_worksheet && is_german
            ? "ID,Vollständiger Name,E-Mail-Adresse,Status,Gruppe,Zuletzt geändert (Abgabe)"
        : is_worksheet
            ? "Identifier,Full name,Email address,Status,Group,Last modified (submission)"
        : is_of_canvas ? "Student,ID,SIS User ID,SIS Login ID,Due,Submitted"
        : has_bare_id  ? "Name,ID,Username,github_username,Team,Due,Submitted"
                       : "Name,Student ID,Username,github_username,Team,Due,Submitted");
    for (const struct person *person = class->people; person < class->people + class->enrolled;
         person++) {
        OWNED char *due = local_time(person->due, "%F %R");
        OWNED char *time = local_time(person->uploader == person ? person->time : 0, "%F %R");
        if (is_worksheet)
            add_worksheet_row(person, is_german, &text);
        else if (is_of_canvas)
            buffer_format(&text, "\"%s, %s\",%u,%s,%s,%s,%s\n", person->last, person->first,
                          4100 + person->system_id, person->number, person->login, due, time);
        else
            buffer_format(&text, "%s %s,%s,%s,%s,%s,%s,%s\n", person->first, person->last,
                          person->number, person->login, person->git, team_names[person->team], due,
                          time);
    }
    struct error error;
    ck_assert(file_write(class->roster, text.data, text.size, &error));
}

void class_draw(uint64_t seed, struct drawn_class *class)
{
    *class = (struct drawn_class){.random = seed * 0x9E3779B97F4A7C15U};
    class->download = format_string("%s/class-%" PRIu64, unit_folder(), seed);
    class->roster = format_string("%s.csv", class->download);
    class->layout = draw(class, LAYOUT_COUNT);
    class->enrolled = 4 + draw(class, DRAWN_MAX - 4);
    class->count = class->enrolled + (draw(class, 4) == 0);
    class->has_teams = draw(class, 2) == 0;
    /* On both nights, the clocks change three hours after the deadline. */
    class->due =
        instant_read_plain(draw(class, 2) ? "2026-10-24 23:59" : "2027-03-27 22:59").latest;
    bool has_short_numbers = draw(class, 2) == 0;
    for (size_t i = 0; i < class->count; i++) {
        draw_person(class, has_short_numbers, &class->people[i]);
        if (class->has_teams && i < class->enrolled)
            class->people[i].team = 1 + draw(class, COUNT_OF(team_names) - 1);
    }
    size_t uploads = 0;
    for (struct person *person = class->people; person < class->people + class->count; person++)
        if (person->uploader == NULL && (uploads++ < 3 || draw(class, 5) > 0))
            write_upload(class, person);
    write_roster(class);
}

points_t class_true_score(const struct drawn_class *class, const struct person *person)
{
    if (person->uploader == NULL)
        return 0;
    time_t delay = person->uploader->time - (person->due != 0 ? person->due : class->due);
    int64_t hours = delay > 0 ? (delay + HOUR - MINUTE) / HOUR : 0;
    return person->uploader->raw_score * (100 - hours * DRAWN_PENALTY) / 100;
}
