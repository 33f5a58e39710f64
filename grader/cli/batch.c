/* pagelab batch */
#include "course/batch.h"
#include "base/text.h"
#include "cli/grade_options.h"
#include "cli/term_options.h"
#include "course/people/enrolment.h"
#include "course/summary.h"
#include "explain/words.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOTE_BYTES_MAX 200

static bool read_shard(const char *text, struct shard *shard, struct error *error)
{
    OWNED char *number = copy_string(text != NULL ? text : "1/1");
    char *count = number;
    strsep(&count, "/");
    if (count != NULL && text_to_number(number, &shard->number) &&
        text_to_number(count, &shard->count) && shard->number >= 1 &&
        shard->number <= shard->count && shard->count <= SHARDS_MAX)
        return true;
    return fail(error, BLAME_INPUT, "--shard must be K/N with 1 <= K <= N <= %d, not \"%s\"",
                SHARDS_MAX, text);
}

/* The real path of the nearest folder that exists, with a slash at the end. */
static char *nearest_folder(const char *path)
{
    OWNED char *real = realpath(path, NULL);
    OWNED char *copy = copy_string(path);
    const char *parent = dirname(copy);
    if (real == NULL && strcmp(parent, path) != 0)
        return nearest_folder(parent);
    return format_string("%s/", real != NULL ? real : path);
}

static bool check_folder(const struct batch_request *request, struct error *error)
{
    OWNED char *class = nearest_folder(request->grading.path);
    OWNED char *folder = nearest_folder(request->folder);
    return !text_starts_with(folder, class) ||
           fail(error, BLAME_INPUT, "--out must lie outside %s, or it would count as a student",
                request->grading.path);
}

static void show_class(const struct batch_request *request, const struct handins *handins)
{
    printf("Layout: %s; %s\n", handins->layout,
           words_amount(handins->students.count, "student").text);
    OWNED char *deadlines = terms_describe(&request->terms, request->roster);
    if (deadlines != NULL)
        printf("%s\n", deadlines);
    ARRAY_FOR_EACH (line, &request->roster->account)
        printf("%s\n", *line);
    fflush(stdout);
    ARRAY_FOR_EACH (warning, &handins->warnings)
        command_warn("warning: %s", *warning);
}

static void show_progress(const struct row *row, bool is_new, size_t done, size_t total)
{
    OWNED char *note = text_excerpt(row->note, strlen(row->note), NOTE_BYTES_MAX);
    OWNED char *score =
        format_string(POINTS " of " POINTS, IN_POINTS(row->score), IN_POINTS(row->max_score));
    fprintf(stderr, "[%zu/%zu] %s: %s%s%s%s\n", done, total, row->key,
            row->status == ROW_GRADED ? score : row_status_names[row->status],
            is_new ? "" : " (verdicts kept)", note[0] != '\0' ? ": " : "", note);
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_ROSTER roster = {0};
    OWNED char *zone = NULL;
    struct batch_request request = {.roster = &roster,
                                    .folder = option_text(arguments, "out"),
                                    .start = show_class,
                                    .progress = show_progress};
    OWNED_HANDINS handins = {0};
    OWNED_ASSIGNMENT assignment = {0};
    if (request.folder == NULL)
        return fail(error, BLAME_INPUT, "batch needs --out DIR");
    if (!grade_options_read(arguments, &request.grading, error) ||
        !term_options_read(arguments, &request.terms, &zone, &roster, error) ||
        !read_shard(option_text(arguments, "shard"), &request.shard, error))
        return false;
    if (!grade_options_open(arguments, &request.grading, false, &assignment, error) ||
        !handins_read(request.grading.path, assignment.stub_folder, &handins, error) ||
        !check_folder(&request, error))
        return false;
    if (roster.members.count > 0)
        enrol_roster(&handins, &roster);
    terms_doubt_times(&request.terms, &handins);
    if (request.grading.seed == DEFAULT_SEED &&
        request_chooses_hidden(&request.grading, &assignment.suite))
        command_warn("warning: students know the seed %d; set PAGELAB_SEED", DEFAULT_SEED);
    OWNED_MANIFEST manifest = {0};
    OWNED_BUFFER text = {0};
    if (!batch_run(&assignment, &handins, &request, &manifest, &text, error))
        return false;
    *status = summary_describe(request.folder, &manifest, &text);
    return command_print(&text, error);
}

COMMAND(.name = "batch", .position = 50, .run = run, .operands = {"FOLDER|ARCHIVE"},
        .summary = "Grades a class: a folder of submissions, or a course system's download.",
        .options = {{"out", "DIR", "for grades and reports (required); a rerun resumes from it"},
                    {"shard", "K/N", "only the Kth of N parts of the class; see merge"},
                    TERM_OPTIONS,
                    GRADING_OPTIONS});
