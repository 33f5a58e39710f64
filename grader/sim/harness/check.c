/* Runs the exercises under libcheck, up to each subject's first failure, and explains that one. */
#include "sim/harness/check.h"

#include "sim/harness/exchange.h"
#include "sim/harness/frames.h"
#include "sim/harness/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <sanitizer/common_interface_defs.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define STORY_FILE "story"
#define SANITIZER_FILE "sanitizer"
#define UNWRITTEN " is not written yet"
#define INDENT "      "

enum { STORY_LINES = 24, SANITIZER_LINES = 6, LINE_SIZE = 512, EXIT_CANNOT_RUN = 2 };
enum result { PASSED, FAILED, NOT_YET_WRITTEN, RESULT_COUNT };

/* A subject is one libcheck test. This is shared with the processes that run it. */
static struct progress {
    const char *subject;
    const struct exercise *const *lists;
    const struct exercise *exercise;
    unsigned passed;
} * progress;

void host_stop(enum stop kind, const char *message)
{
    if (kind == STOP_INSIDE)
        __sanitizer_print_stack_trace();
    ck_abort_msg("%s%s", message, kind == STOP_UNWRITTEN ? UNWRITTEN : "");
    abort();
}

/* The sanitizer calls this before its report, which may take longer than any student's call. */
void __asan_on_error(void);
void __asan_on_error(void)
{
    watchdog_stop();
}

/* It goes where kprintf goes, so the two appear in their true order. */
void check_narrate(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

static void redirect(int descriptor, const char *name)
{
    unlink(name);
    if (dup2(open(name, O_WRONLY | O_CREAT | O_APPEND, 0600), descriptor) < 0)
        abort();
}

/* A bare fork, since libcheck's own takes several times as long as an exercise. */
static void run_exercise(const struct exercise *exercise)
{
    int status;
    progress->exercise = exercise;
    pid_t child = ftruncate(STDOUT_FILENO, 0) == 0 ? fork() : -1;
    if (child == 0) {
        watchdog_start();
        exercise->run(exercise, progress->subject);
        _exit(EXIT_SUCCESS);
    }
    if (child < 0 || waitpid(child, &status, 0) != child)
        ck_abort_msg("cannot start the test: %s", strerror(errno));
    else if (WIFSIGNALED(status))
        ck_abort_msg("it crashed: %s", strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != EXIT_SUCCESS)
        _exit(EXIT_FAILURE); /* the child or a sanitizer has said why */
    progress->passed++;
}

START_TEST(subject_test)
{
    redirect(STDOUT_FILENO, STORY_FILE);
    redirect(STDERR_FILENO, SANITIZER_FILE);
    for (const struct exercise *const *list = progress->lists; *list != NULL; list++)
        for (const struct exercise *exercise = *list; exercise->lesson != NULL; exercise++)
            if (exercise->policy == NULL || strcmp(exercise->policy, progress->subject) == 0)
                run_exercise(exercise);
}
END_TEST

static void show_story(void)
{
    char lines[STORY_LINES][LINE_SIZE];
    size_t count = 0;
    FILE *file = fopen(STORY_FILE, "r");
    while (file != NULL && fgets(lines[count % STORY_LINES], LINE_SIZE, file) != NULL)
        count++;
    if (count > STORY_LINES)
        puts(INDENT "  ...");
    for (size_t i = count > STORY_LINES ? count - STORY_LINES : 0; i < count; i++) {
        const char *line = lines[i % STORY_LINES];
        printf(INDENT "  %.*s\n", (int)strcspn(line, "\n"), line);
    }
    if (file != NULL)
        fclose(file);
}

/* Keeps the kind of error and the lines that name the student's files. */
static size_t show_sanitizer_report(void)
{
    static const char heading[] = "ERROR: ";
    char line[LINE_SIZE];
    size_t shown = 0;
    FILE *file = fopen(SANITIZER_FILE, "r");
    while (file != NULL && shown < SANITIZER_LINES && fgets(line, sizeof line, file) != NULL) {
        char *error = strstr(line, heading);
        char *addresses = error != NULL ? strstr(error, " on ") : NULL;
        if (addresses != NULL)
            *addresses = '\0';
        const char *text = error != NULL ? error + strlen(heading) : line;
        if (error == NULL && (strstr(line, "student/") == NULL || strstr(line, "SUMMARY") != NULL))
            continue;
        printf(INDENT "%.*s\n", (int)strcspn(text, "\n"), text);
        shown++;
    }
    if (file != NULL)
        fclose(file);
    return shown;
}

static enum result explain(TestResult *result)
{
    const char *message = tr_msg(result);
    if (strstr(message, UNWRITTEN) != NULL) {
        printf("todo  %s: %s\n", progress->subject, message);
        return NOT_YET_WRITTEN;
    }
    printf("FAIL  %s: %s\n", progress->subject, progress->exercise->lesson);
    show_story();
    if (tr_rtype(result) == CK_FAILURE)
        printf(INDENT "%s\n", message);
    if (show_sanitizer_report() == 0 && tr_rtype(result) != CK_FAILURE)
        printf(INDENT "it crashed: %s\n", message);
    return FAILED;
}

static enum result run_subject(const char *subject, const struct exercise *const *lists)
{
    *progress = (struct progress){subject, lists, .exercise = lists[0]};
    Suite *suite = suite_create(subject);
    TCase *group = tcase_create(subject);
    tcase_set_timeout(group, 0); /* the watchdog does this, whatever the host's load */
    tcase_add_test(group, subject_test);
    suite_add_tcase(suite, group);
    SRunner *runner = srunner_create(suite);
    fflush(stdout);
    srunner_run_all(runner, CK_SILENT);
    TestResult **failures = srunner_failures(runner);
    enum result result = srunner_ntests_failed(runner) > 0 ? explain(failures[0]) : PASSED;
    if (result == PASSED)
        printf("ok    %s: %u tests\n", subject, progress->passed);
    free(failures);
    srunner_free(runner);
    return result;
}

static enum result run_policy(const char *name)
{
    static const struct exercise *const lists[] = {policy_scenarios, policy_properties, NULL};
    if (name[0] == UNBUILT_MARK[0]) {
        printf("FAIL  %s: it does not build\n", name + 1);
        return FAILED;
    }
    if (frames_find_policy(name) != NULL)
        return run_subject(name, lists);
    printf("FAIL  %s: no file in student/ has a POLICY of this name with a `choose`\n", name);
    return FAILED;
}

static bool is_among(const char *name, char **names)
{
    while (*names != NULL && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

/* The arguments are the policies that the assignment asks for. Any others are tested too. */
int main(int count, char **words)
{
    static const struct exercise *const swap_lists[] = {swap_exercises, NULL};
    unsigned results[RESULT_COUNT] = {0};
    progress =
        mmap(NULL, sizeof *progress, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (progress == MAP_FAILED)
        return EXIT_CANNOT_RUN;
    if (!is_among(UNBUILT_MARK SWAP_SUBJECT, words + 1))
        results[run_subject(SWAP_SUBJECT, swap_lists)]++;
    for (int i = 1; i < count; i++)
        results[run_policy(words[i])]++;
    for (const struct policy *const *entry = __start_policies; entry < __stop_policies; entry++)
        if ((*entry)->name != NULL && !is_among((*entry)->name, words + 1))
            results[run_policy((*entry)->name)]++;
    printf("%u passed, %u failed, %u not written\n", results[PASSED], results[FAILED],
           results[NOT_YET_WRITTEN]);
    return results[FAILED] + results[NOT_YET_WRITTEN] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
