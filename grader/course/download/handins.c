#include "course/download/handins.h"

#include "base/files.h"
#include "base/pattern.h"
#include "base/text.h"
#include "course/download/layout.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define KEY_BYTES_MAX 160

/* Cleaning can make two names one, so a name that it changes gets a mark of its own. */
char *student_key(const char *name, const char *id)
{
    OWNED char *raw = format_string("%s%s%s", name, id[0] != '\0' ? "_" : "", id);
    const char *visible = raw + strspn(raw, ".");
    OWNED char *clean = text_excerpt(visible, strlen(visible), KEY_BYTES_MAX / 3);
    OWNED char *whole = text_excerpt(visible, strlen(visible), KEY_BYTES_MAX);
    if (strcmp(whole, raw) == 0 && raw[0] != '\0' && strcmp(raw, MANIFEST_NAME) != 0 &&
        !text_ends_with(raw, ".partial"))
        return copy_string(raw);
    return format_string("%s-%.12s", clean, DIGEST({.text = raw}).hex);
}

static void warn(struct handins *handins, const char *name, const char *text)
{
    OWNED char *shown = entry_show(name);
    strings_add(&handins->warnings, "%s %s", shown, text);
}

void student_doubt(struct student *student, const char *cause)
{
    if (student->doubt == NULL && cause != NULL)
        student->doubt = copy_string(cause);
}

/* `indexes` counts from 1. */
static struct student *find_student(const struct handins *handins, const struct counts *indexes,
                                    const char *key)
{
    size_t index = counts_of(indexes, key);
    return index > 0 ? &handins->students.items[index - 1] : NULL;
}

static void add_upload(struct student *student, const struct label *label)
{
    time_t time = label->time.earliest;
    size_t place = 0;
    while (place < student->attempts.count && student->attempts.items[place].time < time)
        place++;
    if (place == student->attempts.count || student->attempts.items[place].time != time) {
        ARRAY_PUSH(&student->attempts, (struct attempt){0});
        struct attempt *later = student->attempts.items + place;
        memmove(later + 1, later, (student->attempts.count - 1 - place) * sizeof *later);
        *later = (struct attempt){.time = time, .latest = label->time.latest};
    }
    struct attempt *attempt = &student->attempts.items[place];
    const char *file = label->file[0] == '\0' && label->node->kind != ENTRY_FOLDER
                           ? label->node->name
                           : label->file;
    if (label->platform == NULL)
        file += strspn(file, "."); /* or intake would take it for clutter */
    ARRAY_FOR_EACH (earlier, &attempt->uploads)
        if (file[0] == '\0' && earlier->path[0] == '\0' && attempt->work > 0 &&
            label->node->work > 0)
            student_doubt(student, "the names do not tell which of several attempts is the last");
    /* Two folders of one attempt stay apart, so that their files are not mixed. */
    if (file[0] == '\0' && attempt->work > 0)
        file = label->node->name;
    ARRAY_PUSH(&attempt->uploads,
               (struct upload){copy_string(label->node->path), copy_string(file)});
    attempt->work += label->node->work;
    attempt->sum += label->node->content;
    if (label->node->repositories > (attempt->repository == NULL ? 1 : 0) &&
        (label->platform == NULL || attempt->work == 0))
        student_doubt(student,
                      "it holds several git repositories, and any may be the one that counts");
    if (attempt->repository == NULL)
        attempt->repository = node_find_repository(label->node);
    if (label->is_of_team)
        text_set(&student->team, "%s", label->node->name);
    student->is_late |= label->is_late;
    ids_add(&student->ids, ID_NUMBER, label->number);
    student_doubt(student, label->doubt);
}

/* Only a platform says that two entries have one sender. Otherwise each keeps a row of its own. */
static struct student *sender_of(struct handins *handins, struct counts *indexes,
                                 const struct label *label)
{
    const char *name = label->name;
    OWNED char *key = student_key(name, label->id);
    struct student *student = find_student(handins, indexes, key);
    if (student != NULL && label->platform != NULL && label->platform == student->platform)
        return student;
    if (student != NULL)
        warn(handins, label->node->path,
             "is a second submission under one name; it gets its own row");
    for (unsigned count = 1; find_student(handins, indexes, key) != NULL; count++) {
        OWNED char *number = count > 1 ? format_string("%u", count) : copy_string("");
        free(key);
        name = label->node->name;
        key = student_key(name, number);
    }
    counts_add(indexes, key, handins->students.count + 1);
    ARRAY_PUSH(&handins->students,
               (struct student){.key = copy_string(key),
                                .name = copy_string(name),
                                .id = copy_string(label->id),
                                .ids = sender_ids(label->platform, label->name, label->id),
                                .platform = label->platform});
    return &handins->students.items[handins->students.count - 1];
}

/* ann/, Ann.zip and "ann (1).zip" may be one student's, or those of namesakes. */
static void doubt_namesakes(struct handins *handins, struct counts *seen, struct student *student,
                            const struct label *label)
{
    static struct pattern copy = {.expression = "^(.*[^ ]) ?\\([0-9]+\\)$"};
    OWNED_STRINGS parts = {0};
    OWNED char *name = student_key(
        pattern_match(&copy, label->name, &parts) ? parts.items[1] : label->name, label->id);
    for (char *next = name; *next != '\0'; next++)
        *next = (char)tolower((unsigned char)*next);
    struct student *other = find_student(handins, seen, name);
    if (other == NULL) {
        counts_add(seen, name, (size_t)(student - handins->students.items) + 1);
    } else if (other != student) {
        OWNED char *cause =
            format_string("%s and %s bear the same name",
                          other->attempts.items[0].uploads.items[0].source, label->node->path);
        student_doubt(student, cause);
        student_doubt(other, cause);
    }
}

const struct attempt *student_attempt(const struct student *student)
{
    return &student->attempts.items[student->attempts.count - 1];
}

/* A later attempt may only add a file that was forgotten. */
const char *attempt_doubt(const struct student *student, const struct attempt *attempt)
{
    for (const struct attempt *earlier = student->attempts.items; earlier < attempt; earlier++)
        if (attempt->work < WORK_WHOLE && attempt->work < earlier->work)
            return "an earlier attempt holds more sources than the last";
    return NULL;
}

static int compare_students(const void *left, const void *right)
{
    return strcmp(((const struct student *)left)->key, ((const struct student *)right)->key);
}

void students_sort(student_list *students)
{
    if (students->count > 1)
        qsort(students->items, students->count, sizeof(struct student), compare_students);
}

static char *describe(const struct layout *layout)
{
    OWNED_BUFFER text = {0};
    ARRAY_FOR_EACH (label, &layout->labels) {
        const char *title =
            label->platform != NULL ? label->platform->title : "a folder or an archive per student";
        if (strstr(buffer_text(&text), title) == NULL)
            buffer_format(&text, "%s%s", text.size > 0 ? " and " : "", title);
    }
    for (size_t i = 0; i < layout->places.count; i++) {
        OWNED char *place = entry_show(layout->places.items[i]);
        if (place[0] != '\0' || i > 0)
            buffer_format(&text, ", %s%s/", i == 0 ? "in " : "", place[0] != '\0' ? place : ".");
    }
    return buffer_take(&text);
}

static void list_senders(struct handins *handins, const struct layout *layout)
{
    OWNED_COUNTS indexes = {0};
    OWNED_COUNTS seen = {0};
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (label, &layout->labels) {
        struct student *student = sender_of(handins, &indexes, label);
        add_upload(student, label);
        doubt_namesakes(handins, &seen, student, label);
        hasher_add_text(&hasher, label->node->name);
        hasher_add_number(&hasher, label->node->sum);
    }
    ARRAY_FOR_EACH (student, &handins->students)
        if (student->attempts.count > 1 && student->attempts.items[0].time == 0)
            student_doubt(student, "the time of an attempt cannot be read");
    students_sort(&handins->students);
    handins->hash = hasher_finish(&hasher);
    handins->layout = describe(layout);
    ARRAY_FOR_EACH (path, &layout->ignored)
        warn(handins, *path, "is no student's submission, and is ignored");
}

bool handins_read(const char *path, const char *stub_folder, struct handins *handins,
                  struct error *error)
{
    *handins = (struct handins){.path = path};
    OWNED_STRINGS stubs = {0};
    struct download download = {0};
    struct layout layout = {0};
    bool ok = folder_list(stub_folder, "*.[ch]", &stubs, error) &&
              download_read(path, &stubs, &download, error) &&
              (layout_read(download.root, &layout) ||
               fail(error, BLAME_INPUT, "%s is one submission, not a class; use `pagelab grade`",
                    path)) &&
              (layout.labels.count > 0 ||
               fail(error, BLAME_INPUT, "%s holds no submission: no folder and no archive", path));
    list_senders(handins, &layout);
    ARRAY_FOR_EACH (escaping, &download.escaping)
        warn(handins, *escaping, "leads out of the archive, and is ignored");
    handins->spool = download_take_spool(path, &download, &layout.places);
    layout_free(&layout);
    download_free(&download);
    return ok;
}

void students_free(student_list *students)
{
    ARRAY_FOR_EACH (student, students) {
        ARRAY_FOR_EACH (attempt, &student->attempts) {
            ARRAY_FOR_EACH (upload, &attempt->uploads) {
                free(upload->source);
                free(upload->path);
            }
            free(attempt->uploads.items);
            free(attempt->repository);
        }
        free(student->attempts.items);
        free(student->key);
        free(student->name);
        free(student->id);
        free(student->doubt);
        free(student->team);
        ids_free(&student->ids);
        free(student->leader);
        strings_free(&student->other_keys);
    }
    free(students->items);
}

void handins_free(struct handins *handins)
{
    students_free(&handins->students);
    free(handins->layout);
    spool_free(&handins->spool);
    strings_free(&handins->warnings);
}
