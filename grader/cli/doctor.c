/* pagelab doctor */
#include "base/sandbox.h"
#include "base/text.h"
#include "build/tools.h"
#include "cli/grading.h"
#include "machine/versions.h"
#include "report/printer.h"
#include "report/words.h"
#include "score/expected.h"
#include "score/trial.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NAME_COLUMN 6
#define TEXT_COLUMN 16
#define REINSTALL "Unpack or install pagelab again, or set PAGELAB_HOME to a complete copy."

enum state { STATE_OK, STATE_ON, STATE_OFF, STATE_NOTE, STATE_FAIL };

struct doctor {
    struct grader *grader;
    struct report_style style;
    size_t problems;
    bool output_failed;
    struct error *output_error;
};

/* Each line shows at once, so that a check which hangs can be told by its place. */
static void say(struct doctor *doctor, enum state state, const char *name, const char *text,
                const char *advice)
{
    static const char *const words[] = {"ok", "on", "off", "note", "FAIL"};
    static const enum ink inks[] = {INK_GREEN, INK_GREEN, INK_YELLOW, INK_YELLOW, INK_RED};
    OWNED_BUFFER line = {0};
    struct printer printer = {.output = &line, .style = &doctor->style};
    print(&printer, inks[state], "%s", words[state]);
    print_tab(&printer, NAME_COLUMN);
    print(&printer, INK_BOLD, "%s", name);
    print_tab(&printer, TEXT_COLUMN);
    print_prose(&printer, INK_PLAIN, "%s%s%s", text, advice != NULL ? "\n" : "",
                advice != NULL ? advice : "");
    doctor->problems += state == STATE_FAIL;
    doctor->output_failed |= !command_print(&line, doctor->output_error);
}

static bool check_build_tool(struct doctor *doctor, const char *tool, const char *package)
{
    struct error error;
    OWNED_BUFFER version = {0};
    OWNED_FOLDER folder = workspace_folder(&doctor->grader->workspace, "doctor", &error);
    OWNED char *advice = format_string(
        "Install the package %s, or %s-x86-64-linux-gnu on a host that is not x86-64.", package,
        package);
    bool ok = folder != NULL && tool_version(folder, tool, &version, &error);
    say(doctor, ok ? STATE_OK : STATE_FAIL, tool, ok ? buffer_text(&version) : error.message,
        ok ? NULL : advice);
    return ok;
}

static bool check_version(struct doctor *doctor, const char *name,
                          bool (*find)(const struct workspace *, struct version *, struct error *),
                          const char *advice)
{
    struct error error;
    struct version version;
    bool ok = find(&doctor->grader->workspace, &version, &error);
    say(doctor, ok ? STATE_OK : STATE_FAIL, name, ok ? version.name : error.message,
        ok ? NULL : advice);
    return ok;
}

static bool check_tools(struct doctor *doctor)
{
    bool ok = check_build_tool(doctor, "gcc", "gcc");
    ok &= check_build_tool(doctor, "ld", "binutils");
    ok &= check_build_tool(doctor, "objcopy", "binutils");
    ok &= check_version(doctor, "bochs", version_of_bochs,
                        "Install Debian's packages bochs and bochs-term.");
    ok &= check_version(
        doctor, "gdb", version_of_gdb,
        "Install Debian's package gdb-minimal, or gdb-multiarch on a host that is not x86-64.");
    return ok;
}

static void say_protection(struct doctor *doctor, const char *name, bool is_on, const char *effect,
                           const char *need)
{
    const char *switches = getenv("PAGELAB_SANDBOX_OFF");
    if (switches != NULL && strstr(switches, name) != NULL)
        need = "switched off by PAGELAB_SANDBOX_OFF";
    say(doctor, is_on ? STATE_ON : STATE_OFF, name, is_on ? effect : need, NULL);
}

static void check_sandbox(struct doctor *doctor)
{
    struct protections protections = sandbox_protections();
    say_protection(doctor, "landlock", protections.landlock,
                   "the compiler, Bochs and GDB can open only the files they need",
                   "needs Linux 5.13 or later, with Landlock enabled");
    say_protection(doctor, "seccomp", protections.seccomp,
                   "they have no network, and cannot trace or signal other processes",
                   "this kernel or container refuses seccomp filters");
    say_protection(doctor, "user", protections.unprivileged, "they run as a user of their own",
                   "they run as you; only root can give them a user of their own");
}

/* As in `grade`, it is fatal only if there are hidden tests to give away. */
static void check_secrets(struct doctor *doctor, bool has_hidden)
{
    struct error error;
    if (!has_hidden && doctor->grader->reference.files.count == 0)
        return;
    if (grader_check_secrets(doctor->grader, &error))
        say(doctor, STATE_OK, "secrets", "a submission cannot read the staff's files", NULL);
    else
        say(doctor, has_hidden ? STATE_FAIL : STATE_NOTE, "secrets", error.message,
            has_hidden ? "Until then, hidden tests run only with --allow-unprotected." : NULL);
}

static bool has_expected_results(const struct grader *grader, struct error *error)
{
    ARRAY_FOR_EACH (entry, &grader->suite.entries) {
        for (enum role role = ROLE_REFERENCE; role < ROLE_COUNT; role++) {
            OWNED_JSON observation = NULL;
            if (!entry->part->dropped && verdict_needs(&entry->test, role) &&
                !expected_find(grader, &entry->test, role, 0, &observation, error))
                return false;
        }
    }
    return true;
}

static void check_tests(struct doctor *doctor, const struct arguments *arguments)
{
    struct grader *grader = doctor->grader;
    struct error error;
    size_t hidden = 0;
    if (!grader_read_tests(grader, option_text(arguments, "tests"),
                           option_text(arguments, "reference"), &error) ||
        !has_expected_results(grader, &error)) {
        say(doctor, STATE_FAIL, "tests", error.message,
            "Mend or restore that file, or name other folders with --tests and --reference.");
        return;
    }
    ARRAY_FOR_EACH (entry, &grader->suite.entries)
        hidden += entry->test.is_hidden;
    OWNED char *text = format_string(
        "%zu public and %zu hidden, compared with %s", grader->suite.entries.count - hidden, hidden,
        grader->reference.files.count > 0 ? "the reference" : "recorded results");
    say(doctor, STATE_OK, "tests", text, NULL);
    check_secrets(doctor, hidden > 0);
}

/* A failure has every template read. */
static void check_reports(struct doctor *doctor)
{
    OWNED_JSON results = json_pack("{s[{ss}]}", "tests", "status", "fail");
    OWNED_BUFFER text = {0};
    struct error error;
    if (report_write(results, FORMAT_HTML, &doctor->style, &text, &error) &&
        report_write(results, FORMAT_JUNIT, &doctor->style, &text, &error))
        say(doctor, STATE_OK, "reports", "the templates can be read", NULL);
    else
        say(doctor, STATE_FAIL, "reports", error.message, REINSTALL);
}

/* Boots the stubs, which every copy has, and lets a thread on the second CPU touch a page. */
static json_t *boot_stubs(struct grader *grader, struct error *error)
{
    struct statement steps[] = {
        {1, "main", "map A 1"}, {2, "main", "thread other cpu 1"}, {3, "other", "load A0"}};
    struct test test = test_defaults();
    struct submission stubs = {0};
    struct kernel kernel = {0};
    struct trial trial = {0};
    json_t *observation = NULL;
    test.path = "doctor";
    test.statements.items = steps;
    test.statements.count = COUNT_OF(steps);
    if (intake_read(grader->stub_folder, grader->stub_folder, &stubs, error) &&
        kernel_build(&grader->provided, &stubs, &kernel, error) &&
        trial_prepare(&trial, &grader->provided, &kernel, &test, &test.machine, 1, error)) {
        fork_servers_start(&grader->servers, &grader->provided, trial.settings.cpus);
        trial.job.servers = &grader->servers;
        observation = trial_run(&trial, error);
    }
    trial_free(&trial);
    kernel_free(&kernel);
    submission_free(&stubs);
    return observation;
}

static void check_boot(struct doctor *doctor)
{
    struct error error;
    OWNED_JSON observation = boot_stubs(doctor->grader, &error);
    const char *place =
        json_string_value(json_array_get(json_object_get(observation, "backtrace"), 0));
    if (observation == NULL) {
        say(doctor, STATE_FAIL, "boot", error.message,
            error.blame == BLAME_HOST
                ? "Bochs needs its debugger, SMP and the package bochs-term, and GDB needs x86-64."
                : "skeleton/student/ must hold the stubs as they came. " REINSTALL);
    } else if (json_count_at(json_object_get(observation, "facts"), "faults") == 0) {
        say(doctor, STATE_FAIL, "boot", json_text_at(observation, "message"),
            "The stubs never reached a page fault. " REINSTALL);
    } else {
        OWNED char *text =
            format_string("the stubs booted, and GDB saw a page fault on the second CPU%s%s",
                          place != NULL ? " reach " : "", place != NULL ? place : "");
        bool was_forked = json_is_true(json_object_get(observation, "was_forked"));
        say(doctor, STATE_OK, "boot", text, NULL);
        say(doctor, was_forked ? STATE_ON : STATE_OFF, "forking",
            was_forked ? "a fork server starts Bochs once, and copies it for each test"
                       : "plain starts are in use, which are slower: a new Bochs for each test",
            was_forked ? NULL
                       : "The fork server needs a dynamically linked Bochs and a TMPDIR without "
                         "noexec, and PAGELAB_FORK_SERVER must not be off.");
    }
}

static void check_all(struct doctor *doctor, const struct arguments *arguments)
{
    const struct workspace *workspace = &doctor->grader->workspace;
    struct error error;
    bool is_open = grader_open(doctor->grader, &error);
    if (workspace->cache == NULL) {
        say(doctor, STATE_FAIL, "folders", error.message,
            workspace->home == NULL ? NULL : "Set TMPDIR to a folder that you can write in.");
        return;
    }
    doctor->style.home = workspace->home;
    say(doctor, STATE_OK, "home", workspace->home, NULL);
    say(doctor, STATE_OK, "cache", workspace->cache, NULL);
    bool has_tools = check_tools(doctor);
    check_sandbox(doctor);
    check_reports(doctor);
    if (is_open)
        check_tests(doctor, arguments);
    if (has_tools && is_open)
        check_boot(doctor);
    else if (has_tools)
        say(doctor, STATE_FAIL, "kernel", error.message, REINSTALL);
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_GRADER grader = {0};
    struct doctor doctor = {.grader = &grader,
                            .style = {.colour = report_wants_colour(STDOUT_FILENO),
                                      .width = report_width(STDOUT_FILENO)},
                            .output_error = error};
    OWNED_BUFFER verdict = {0};
    check_all(&doctor, arguments);
    if (doctor.problems == 0)
        buffer_add_text(&verdict, "\nReady to grade.\n");
    else
        buffer_format(&verdict, "\nNot ready to grade: %s.\n",
                      words_amount((double)doctor.problems, "problem").text);
    *status = doctor.problems == 0 ? BLAME_NOBODY : BLAME_HOST;
    return !doctor.output_failed && command_print(&verdict, error);
}

COMMAND(.name = "doctor", .position = 80, .run = run,
        .summary = "Checks the tools and the sandbox, and boots once.", .options = {TESTS_OPTIONS});
