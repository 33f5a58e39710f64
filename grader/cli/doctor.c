/* pagelab doctor */
#include "build/tools.h"
#include "cli/grade_options.h"
#include "explain/words.h"
#include "machine/versions.h"
#include "report/printer.h"
#include "report/report.h"
#include "run/reference_runs.h"
#include "sandbox/sandbox.h"
#include "sim/check.h"
#include "sim/simulate.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NAME_COLUMN 6
#define TEXT_COLUMN 16
#define REINSTALL "Unpack or install pagelab again, or set PAGELAB_HOME to a complete copy."

enum state { STATE_OK, STATE_ON, STATE_OFF, STATE_NOTE, STATE_FAIL };

struct doctor {
    struct assignment *assignment;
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
    OWNED_FOLDER folder = workspace_folder(&doctor->assignment->workspace, "doctor", &error);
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
    bool ok = find(&doctor->assignment->workspace, &version, &error);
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
    if (!has_hidden && doctor->assignment->reference.files.count == 0)
        return;
    if (assignment_check_secrets(doctor->assignment, &error))
        say(doctor, STATE_OK, "secrets", "a submission cannot read the staff's files", NULL);
    else
        say(doctor, has_hidden ? STATE_FAIL : STATE_NOTE, "secrets", error.message,
            has_hidden ? "Until then, hidden tests run only with --allow-unprotected." : NULL);
}

static bool has_expected_results(const struct assignment *assignment, struct error *error)
{
    ARRAY_FOR_EACH (entry, &assignment->suite.entries)
        if (!entry->is_dropped && !reference_runs_are_at_hand(assignment, &entry->test, error))
            return false;
    return true;
}

static void check_tests(struct doctor *doctor, const struct arguments *arguments)
{
    struct assignment *assignment = doctor->assignment;
    struct error error;
    size_t hidden = 0;
    if (!assignment_read_tests(assignment, option_text(arguments, "tests"),
                               option_text(arguments, "reference"), &error) ||
        !has_expected_results(assignment, &error)) {
        say(doctor, STATE_FAIL, "tests", error.message,
            "Mend or restore that file, or name other folders with --tests and --reference.");
        return;
    }
    ARRAY_FOR_EACH (entry, &assignment->suite.entries)
        hidden += entry->test.is_hidden;
    OWNED char *text = format_string(
        "%zu public and %zu hidden, compared with %s", assignment->suite.entries.count - hidden,
        hidden, assignment->reference.files.count > 0 ? "the reference" : "recorded results");
    say(doctor, STATE_OK, "tests", text, NULL);
    check_secrets(doctor, hidden > 0);
}

/* A failure has every template read. */
static void check_reports(struct doctor *doctor)
{
    struct test_verdict test = {"", "", "", .status = STATUS_FAIL, .message = ""};
    struct results results = {.tests = {&test, 1, 1}};
    OWNED_BUFFER text = {0};
    struct error error;
    if (report_write(&results, FORMAT_HTML, &doctor->style, &text, &error) &&
        report_write(&results, FORMAT_JUNIT, &doctor->style, &text, &error))
        say(doctor, STATE_OK, "reports", "the templates can be read", NULL);
    else
        say(doctor, STATE_FAIL, "reports", error.message, REINSTALL);
}

/* Boots the stubs, which every copy has, and lets a thread on the second CPU touch a page. */
static bool boot_stubs(struct assignment *assignment, struct outcome *outcome, struct error *error)
{
    struct statement steps[] = {
        {1, "main", "map A 1"}, {2, "main", "thread other cpu 1"}, {3, "other", "load A0"}};
    struct test test = test_defaults();
    OWNED_SUBMISSION stubs = {0};
    OWNED_KERNEL kernel = {0};
    test.path = "doctor";
    test.statements.items = steps;
    test.statements.count = COUNT_OF(steps);
    return intake_read(assignment->stub_folder, assignment->stub_folder, &stubs, error) &&
           kernel_build(&assignment->provided, &stubs, &kernel, error) &&
           assignment_boot(assignment, &(struct run_spec){&kernel, &test, .seed = 1}, outcome,
                           error);
}

static void check_boot(struct doctor *doctor)
{
    struct error error;
    OWNED_OUTCOME outcome = {0};
    if (!boot_stubs(doctor->assignment, &outcome, &error)) {
        say(doctor, STATE_FAIL, "boot", error.message,
            error.blame == BLAME_HOST
                ? "Bochs needs its debugger, SMP and the package bochs-term, and GDB needs x86-64."
                : "skeleton/student/ must hold the stubs as they came. " REINSTALL);
    } else if (outcome.facts[FACT_FAULTS] == 0) {
        say(doctor, STATE_FAIL, "boot", outcome.message,
            "The stubs never reached a page fault. " REINSTALL);
    } else {
        const char *place = outcome.backtrace.count > 0 ? outcome.backtrace.items[0] : NULL;
        OWNED char *text =
            format_string("the stubs booted, and GDB saw a page fault on the second CPU%s%s",
                          place != NULL ? " reach " : "", place != NULL ? place : "");
        say(doctor, STATE_OK, "boot", text, NULL);
        say(doctor, outcome.was_forked ? STATE_ON : STATE_OFF, "forking",
            outcome.was_forked
                ? "a fork server starts Bochs once, and copies it for each test"
                : "plain starts are in use, which are slower: a new Bochs for each test",
            outcome.was_forked
                ? NULL
                : "The fork server needs a dynamically linked Bochs and a TMPDIR without "
                  "noexec, and PAGELAB_FORK_SERVER must not be off.");
    }
}

/* `sim` and `check` need more than the kernel does: a C library, libcheck and the sanitizers. */
static void check_host_programs(struct doctor *doctor)
{
    const struct provided *provided = &doctor->assignment->provided;
    struct error error;
    OWNED_BUFFER report = {0};
    bool passed;
    if (simulator_try(provided, &error))
        say(doctor, STATE_OK, "sim", "the simulator builds and starts", NULL);
    else
        say(doctor, STATE_FAIL, "sim", error.message,
            "Install the packages gcc and libc6-dev, and put /usr/bin first in PATH.");
    if (check_run(provided, &provided->stubs, &(struct strings){0}, &report, &passed, &error))
        say(doctor, STATE_OK, "check", "the unit tests build and run, with sanitizers", NULL);
    else
        say(doctor, STATE_FAIL, "check", error.message,
            "Install the packages gcc, check and pkgconf. The sanitizers need `ulimit -v "
            "unlimited`.");
}

static void check_all(struct doctor *doctor, const struct arguments *arguments)
{
    const struct workspace *workspace = &doctor->assignment->workspace;
    struct error error;
    bool is_open = assignment_open(doctor->assignment, &error);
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
    if (has_tools && is_open) {
        check_boot(doctor);
        check_host_programs(doctor);
    } else if (has_tools) {
        say(doctor, STATE_FAIL, "kernel", error.message, REINSTALL);
    }
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_ASSIGNMENT assignment = {0};
    struct doctor doctor = {.assignment = &assignment,
                            .style = {.colour = report_wants_colour(STDOUT_FILENO),
                                      .width = report_width(STDOUT_FILENO)},
                            .output_error = error};
    OWNED_BUFFER verdict = {0};
    check_all(&doctor, arguments);
    if (doctor.problems == 0)
        buffer_add_text(&verdict, "\nReady to grade.\n");
    else
        buffer_format(&verdict, "\nNot ready to grade: %s.\n",
                      words_amount(doctor.problems, "problem").text);
    *status = doctor.problems == 0 ? BLAME_NOBODY : BLAME_HOST;
    return !doctor.output_failed && command_print(&verdict, error);
}

COMMAND(.name = "doctor", .position = 80, .run = run,
        .summary = "Checks the tools and the sandbox, and boots once.", .options = {TESTS_OPTIONS});
