/*
 * Real programs in the sandbox. Each probe must be stopped by its layer or limit alone, and must
 * get through without it. A layer that PAGELAB_SANDBOX_OFF names stays off, so its tests fail.
 */
#include "unit/unit.h"

#include "base/files.h"
#include "sandbox/sandbox.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define SHELL(script) WORDS("bash", "-c", script)
#define SWITCH "PAGELAB_SANDBOX_OFF"
#define DENIED "Permission denied"
#define NOT_PERMITTED "Operation not permitted"

enum { OUTPUT_LIMIT = 8192, MEBIBYTE = 1 << 20 };
enum layer { NO_LAYER, LANDLOCK, SECCOMP, USER };

static struct error error;
static struct sandbox_outcome outcome;
static struct buffer output;

static enum layer layer_under_test;

/* The kernel is asked, so that a sandbox that overlooks a layer fails and is not skipped. */
static long host_version(enum layer layer)
{
    if (layer == LANDLOCK)
        return syscall(SYS_landlock_create_ruleset, NULL, 0, 1);
    if (layer == SECCOMP)
        return prctl(PR_GET_SECCOMP, 0, 0, 0, 0) >= 0;
    pid_t child = fork();
    if (child == 0)
        _exit(unsetenv(SWITCH) != 0 || !sandbox_protections().unprivileged);
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static void use_only(enum layer layer)
{
    static const char *const others[] = {"landlock,seccomp,user", "seccomp,user", "landlock,user",
                                         "landlock,seccomp"};
    static char *off_already;
    if (off_already == NULL)
        off_already = copy_string(getenv(SWITCH) != NULL ? getenv(SWITCH) : "");
    OWNED char *off = format_string("%s,%s", others[layer], off_already);
    setenv(SWITCH, off, 1);
    /* An earlier job's user may have been given the folder. */
    ck_assert_int_eq(chown("job", geteuid(), getegid()), 0);
}

static void do_nothing(int round)
{
    (void)round;
}

/* Its body has `job`, and only that layer on. libcheck cannot skip, so the name tells TAP. */
#define LAYER_TEST(layer, version, name)                                                 \
    static void name##_body(struct sandbox_job job);                                     \
    START_TEST(name)                                                                     \
    {                                                                                    \
        struct sandbox_job job = set_up();                                               \
        use_only(layer_under_test = (layer));                                            \
        name##_body(job);                                                                \
    }                                                                                    \
    END_TEST                                                                             \
    __attribute__((constructor)) static void name##_register(void)                       \
    {                                                                                    \
        static const TTest skip = {#name " # skip this host lacks " #layer " " #version, \
                                   do_nothing, __FILE__, __LINE__};                      \
        static const TTest *const skipped = &skip;                                       \
        unit_register(__FILE__, host_version(layer) >= (version) ? &(name) : &skipped);  \
    }                                                                                    \
    static void name##_body(struct sandbox_job job)

static void put(const char *folder, const char *name, const char *text)
{
    ck_assert(folder_create(folder, &error));
    ck_assert(file_write_in(folder, name, text, strlen(text), &error));
}

/* Jobs work in "job". Beside it, "staff" holds a secret. */
static struct sandbox_job set_up(void)
{
    umask(022);
    ck_assert_int_eq(chdir(unit_folder()), 0);
    put("staff", "secret.h", "int secret;\n");
    put("job", "main.c", "int main(void) { return 0; }\n");
    ck_assert_int_eq(chmod("staff", 0700), 0);
    return (struct sandbox_job){
        .folder = "job", .input = -1, .output = -1, .errors = -1, .cpu_seconds = 60};
}

static const char *printed(void)
{
    return buffer_text(&output);
}

static bool succeeds(struct sandbox_job job, const char *const *argv)
{
    job.argv = argv;
    buffer_clear(&output);
    bool ran = sandbox_run(&job, OUTPUT_LIMIT, &output, &outcome, &error);
    ck_assert_msg(ran, "%s", error.message);
    return outcome.exit_status == 0;
}

static void must_succeed(struct sandbox_job job, const char *const *argv)
{
    bool succeeded = succeeds(job, argv);
    ck_assert_msg(succeeded, "%s failed: %.500s", argv[0], printed());
}

static void must_fail(struct sandbox_job job, const char *const *argv, const char *complaint)
{
    ck_assert_msg(!succeeds(job, argv), "%s succeeded", argv[0]);
    ASSERT_CONTAINS(printed(), complaint);
}

static void must_get_through_without_the_layer(struct sandbox_job job, const char *const *argv)
{
    use_only(NO_LAYER);
    must_succeed(job, argv);
    use_only(layer_under_test);
}

static void layer_stops(struct sandbox_job job, const char *const *argv, const char *complaint)
{
    must_fail(job, argv, complaint);
    must_get_through_without_the_layer(job, argv);
}

static void build_probe(struct sandbox_job job, const char *source)
{
    put("job", "probe.c", source);
    must_succeed(job, WORDS("gcc", "probe.c", "-o", "probe"));
}

UNIT_TEST(the_toolchain_works_below_a_closed_folder)
{
    struct sandbox_job job = set_up();
    ck_assert_int_eq(chmod(".", 0700), 0);
    job.memory_limit = 512 * MEBIBYTE;
    must_succeed(job, WORDS("gcc", "-g", "-c", "main.c"));
    must_succeed(job, WORDS("ld", "-e", "main", "-Ttext=0x1000", "main.o", "-o", "main"));
    must_succeed(job, WORDS("objcopy", "-O", "binary", "-j", ".text", "main", "main.bin"));
    must_succeed(job, WORDS("addr2line", "-e", "main", "0x1000"));
    ASSERT_CONTAINS(printed(), "main.c:1");
    must_succeed(job, WORDS("gdb", "-nx", "-batch", "-ex", "print &main", "main"));
    ASSERT_CONTAINS(printed(), "0x1000 <main>");
}

UNIT_TEST(the_sanitizers_work)
{
    struct sandbox_job job = set_up();
    put("job", "bug.c", "int cells[2]; int main(int count, char **) { return cells[count]; }\n");
    must_succeed(job, WORDS("gcc", "-std=gnu2x", "-fsanitize=address", "bug.c", "-o", "bug"));
    job.uses_sanitizers = true;
    must_succeed(job, WORDS("./bug"));
    must_fail(job, WORDS("./bug", "two"), "global-buffer-overflow");
}

LAYER_TEST(LANDLOCK, 1, landlock_gives_a_tool_of_another_prefix_its_libraries_but_not_share)
{
    put("opt/bin", "cross-tool", "#!/bin/sh\ncat \"${0%/bin/*}/$1\"\n");
    put("opt/libexec", "part", "");
    put("opt/cross/bin", "part", "");
    put("opt/share/pagelab", "part", "");
    ck_assert_int_eq(chmod("opt/bin/cross-tool", 0755), 0);
    OWNED char *path = format_string("%s/opt/bin", unit_folder());
    setenv("PATH", path, 1);
    must_succeed(job, WORDS("cross-tool", "libexec/part"));
    must_succeed(job, WORDS("cross-tool", "cross/bin/part"));
    layer_stops(job, WORDS("cross-tool", "share/pagelab/part"), DENIED);
}

static void check_secret(struct sandbox_job job)
{
    put("job", "include.c", "#include \"../staff/secret.h\"\n");
    put("job", "incbin.c", "__asm__(\".incbin \\\"../staff/secret.h\\\"\");\n");
    layer_stops(job, WORDS("gcc", "-c", "include.c"), DENIED);
    layer_stops(job, WORDS("gcc", "-c", "incbin.c"), "secret.h");
    layer_stops(job, WORDS("ls", "../staff"), DENIED);
    layer_stops(job, WORDS("touch", "../staff/new"), DENIED);
    layer_stops(job, WORDS("rm", "../staff/secret.h"), DENIED);
}

LAYER_TEST(LANDLOCK, 1, landlock_hides_a_secret)
{
    check_secret(job);
}

LAYER_TEST(USER, 1, user_hides_a_secret)
{
    check_secret(job);
}

LAYER_TEST(LANDLOCK, 1, landlock_keeps_a_readable_path_from_being_written)
{
    job.readable = WORDS("staff");
    must_succeed(job, WORDS("cat", "../staff/secret.h"));
    layer_stops(job, SHELL("echo >../staff/secret.h"), DENIED);
}

static void check_misleading_files(struct sandbox_job job, const char *complaint)
{
    layer_stops(job, WORDS("ln", "-s", "../staff/secret.h", "result"), complaint);
    layer_stops(job, WORDS("mkfifo", "endless"), complaint);
}

LAYER_TEST(LANDLOCK, 1, landlock_refuses_links_and_fifos)
{
    check_misleading_files(job, DENIED);
}

LAYER_TEST(SECCOMP, 1, seccomp_refuses_links_and_fifos)
{
    check_misleading_files(job, NOT_PERMITTED);
}

UNIT_TEST(a_job_cannot_wait_for_its_own_output)
{
    struct sandbox_job job = set_up();
    use_only(NO_LAYER);
    put("job", "own.c", "#include \"/dev/stdout\"\n");
    must_fail(job, WORDS("gcc", "-c", "own.c"), "/dev/stdout");
    must_succeed(job, SHELL("gcc -c own.c >output"));
}

LAYER_TEST(USER, 1, user_keeps_parallel_workers_from_each_other)
{
    must_succeed(job, WORDS("cat", "main.c"));
    if (fork() == 0) {
        put("other", "file", "");
        job.folder = "other";
        must_fail(job, WORDS("cat", "../job/main.c"), DENIED);
        ck_assert_int_eq(chown("other", geteuid(), getegid()), 0);
        must_get_through_without_the_layer(job, WORDS("cat", "../job/main.c"));
        _exit(0);
    }
    int status;
    ck_assert(wait(&status) > 0 && status == 0);
}

static bool is_ours(const char *path)
{
    struct stat status;
    ck_assert_int_eq(stat(path, &status), 0);
    return status.st_uid == geteuid();
}

LAYER_TEST(USER, 1, user_is_given_the_folder_but_nothing_that_is_linked_into_it)
{
    ck_assert_int_eq(link("staff/secret.h", "job/hard"), 0);
    ck_assert_int_eq(symlink("../staff", "job/soft"), 0);
    layer_stops(job, SHELL("echo >>hard"), DENIED);
    ck_assert(!is_ours("job/main.c") && is_ours("staff") && is_ours("staff/secret.h"));
}

LAYER_TEST(USER, 1, user_is_not_given_a_shared_folder)
{
    ck_assert_int_eq(chmod("job", 01777), 0);
    job.argv = WORDS("true");
    ck_assert(!sandbox_run(&job, OUTPUT_LIMIT, &output, &outcome, &error));
    ASSERT_CONTAINS(error.message, "not a folder of the job's own");
    must_get_through_without_the_layer(job, job.argv);
}

LAYER_TEST(USER, 1, user_has_a_cap_on_processes)
{
    OWNED char *script = format_string("for i in $(seq %ld); do sleep 600 & done",
                                       70 + sysconf(_SC_NPROCESSORS_ONLN));
    layer_stops(job, WORDS("sh", "-c", script), "fork");
}

static void check_tcp(struct sandbox_job job, const char *complaint)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int server = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert(bind(server, (struct sockaddr *)&address, size) == 0 && listen(server, 4) == 0);
    ck_assert_int_eq(getsockname(server, (struct sockaddr *)&address, &size), 0);
    OWNED char *script = format_string("echo >/dev/tcp/127.0.0.1/%d", ntohs(address.sin_port));
    layer_stops(job, SHELL(script), complaint);
    job.needs_unix_socket = true;
    layer_stops(job, SHELL(script), complaint);
}

LAYER_TEST(SECCOMP, 1, seccomp_refuses_tcp)
{
    check_tcp(job, "socket: " NOT_PERMITTED);
}

LAYER_TEST(LANDLOCK, 4, landlock_refuses_tcp)
{
    check_tcp(job, "connect: " DENIED);
}

LAYER_TEST(SECCOMP, 1, seccomp_allows_a_unix_socket_only_if_asked)
{
    struct sockaddr_un address = {AF_UNIX, "job/bridge"};
    int server = socket(AF_UNIX, SOCK_STREAM, 0);
    ck_assert(bind(server, (struct sockaddr *)&address, sizeof address) == 0);
    ck_assert_int_eq(listen(server, 4), 0);
    build_probe(job, "#include <stdio.h>\n#include <sys/socket.h>\n"
                     "int main(void) { struct sockaddr to = {AF_UNIX, \"bridge\"};"
                     "int failed = connect(socket(AF_UNIX, SOCK_STREAM, 0), &to, sizeof to);"
                     "perror(0); return failed; }\n");
    layer_stops(job, WORDS("./probe"), NOT_PERMITTED);
    job.needs_unix_socket = true;
    must_succeed(job, WORDS("./probe"));
}

/* The job's parent is the test itself. */
static void check_signals(struct sandbox_job job)
{
    layer_stops(job, SHELL("kill -0 $PPID"), NOT_PERMITTED);
    ck_assert(!succeeds(job, SHELL("kill -ABRT $$")));
    ck_assert_int_eq(outcome.signal, SIGABRT);
}

LAYER_TEST(SECCOMP, 1, seccomp_refuses_signals_to_others)
{
    check_signals(job);
}

LAYER_TEST(LANDLOCK, 6, landlock_refuses_signals_to_others)
{
    check_signals(job);
}

LAYER_TEST(USER, 1, user_refuses_signals_to_others)
{
    check_signals(job);
}

LAYER_TEST(SECCOMP, 1, seccomp_keeps_a_job_in_its_group)
{
    layer_stops(job, WORDS("setsid", "--wait", "true"), NOT_PERMITTED);
}

/* The probe names itself, so a call that reaches the kernel finds no such tracee. */
LAYER_TEST(SECCOMP, 1, seccomp_refuses_tracing)
{
    build_probe(job, "#include <errno.h>\n#include <stdio.h>\n#include <sys/ptrace.h>\n"
                     "#include <unistd.h>\n"
                     "int main(void) { ptrace(PTRACE_CONT, getpid(), 0, 0);"
                     "int cause = errno; perror(0); return cause != ESRCH; }\n");
    layer_stops(job, WORDS("./probe"), NOT_PERMITTED);
}

UNIT_TEST(memory_is_capped)
{
    struct sandbox_job job = set_up();
    const char *const *argv = WORDS("dd", "if=main.c", "bs=128M");
    must_succeed(job, argv);
    job.memory_limit = 64 * MEBIBYTE;
    must_fail(job, argv, "memory exhausted");
}

/* No job is without this cap, so the test itself shows that the host has none so low. */
UNIT_TEST(open_files_are_capped)
{
    struct sandbox_job job = set_up();
    ck_assert_int_eq(dup2(open("job/main.c", O_RDONLY), 256), 256);
    must_succeed(job, SHELL("exec 255<main.c"));
    must_fail(job, SHELL("ulimit -n hard; exec 256<main.c"), "Bad file descriptor");
}

UNIT_TEST(cpu_time_is_capped)
{
    struct sandbox_job job = set_up();
    build_probe(job, "#include <time.h>\n"
                     "int main(void) { while (clock() < 1.5 * CLOCKS_PER_SEC)"
                     "for (volatile int i = 0; i < 1000000; i++); }\n");
    job.cpu_seconds = 0;
    must_succeed(job, WORDS("./probe"));
    job.cpu_seconds = 1;
    ck_assert(!succeeds(job, WORDS("false")) && !outcome.out_of_time);
    ck_assert(!succeeds(job, WORDS("./probe")) && outcome.out_of_time);
    /* As with cc1 below gcc, and deaf to the first warning. */
    ck_assert(!succeeds(job, SHELL("(trap '' XCPU; while :; do :; done); exit 4")));
    ck_assert(outcome.exit_status == 4 && outcome.out_of_time);
}

UNIT_TEST(output_is_capped)
{
    struct sandbox_job job = set_up();
    ck_assert(!succeeds(job, WORDS("yes")) && outcome.output_was_cut);
    ck_assert_uint_eq(output.size, OUTPUT_LIMIT);
    must_succeed(job, WORDS("printf", "%8192s"));
    ck_assert(output.size == OUTPUT_LIMIT && !outcome.output_was_cut);
}

UNIT_TEST(file_size_is_capped)
{
    struct sandbox_job job = set_up();
    const char *const *argv = WORDS("dd", "if=main.c", "of=large", "bs=1M", "seek=1");
    must_succeed(job, argv);
    ck_assert_int_eq(unlink("job/large"), 0);
    job.file_size_limit = MEBIBYTE;
    signal(SIGXFSZ, SIG_IGN); /* which the job must not inherit */
    ck_assert(!succeeds(job, argv));
    ck_assert_int_eq(outcome.signal, SIGXFSZ);
}

UNIT_TEST(a_missing_program_is_the_hosts_error)
{
    struct sandbox_job job = set_up();
    for (const char *const *name = WORDS("no-such-program", "./main.c"); *name != NULL; name++) {
        job.argv = WORDS(*name);
        ck_assert(!sandbox_run(&job, OUTPUT_LIMIT, &output, &outcome, &error));
        ck_assert_int_eq(error.blame, BLAME_HOST);
        ASSERT_CONTAINS(error.message, *name);
    }
}

UNIT_TEST(only_what_is_named_is_inherited)
{
    struct sandbox_job job = set_up();
    setenv("TOKEN", "secret", 1);
    job.environment = WORDS("TERM=vt100");
    job.channel = open("main.channel", O_RDWR | O_CREAT, 0600);
    ck_assert_int_eq(dup2(job.channel, 9), 9);
    must_succeed(job, SHELL("echo $TOKEN/$TERM/$LC_ALL; echo >&3"));
    ck_assert_str_eq(printed(), "/vt100/C\n");
    must_fail(job, SHELL("echo >&9"), "Bad file descriptor");
}

/* Starts a job that has a child, which prints one byte. Both hold the pipe open while they live. */
static pid_t start_family(struct sandbox_job job, int pipe_end)
{
    job.argv = SHELL("trap '' HUP IO; (echo; exec sleep 600) & wait");
    job.output = pipe_end;
    pid_t child;
    ck_assert(sandbox_start(&job, &child, &error));
    return child;
}

UNIT_TEST(stopping_a_job_kills_its_children)
{
    int ends[2];
    char byte;
    ck_assert_int_eq(pipe(ends), 0);
    pid_t child = start_family(set_up(), ends[1]);
    close(ends[1]);
    ck_assert_int_eq(read(ends[0], &byte, 1), 1);
    ck_assert_int_eq(sandbox_stop(child), W_EXITCODE(0, SIGKILL));
    ck_assert_msg(kill(-child, 0) != 0, "the group still has members");
    ck_assert_int_eq(read(ends[0], &byte, 1), 0);
}

UNIT_TEST(a_job_and_its_children_die_with_the_grader)
{
    struct sandbox_job job = set_up();
    int ends[2];
    char byte;
    ck_assert_int_eq(pipe(ends), 0);
    pid_t grader = fork();
    if (grader == 0) {
        start_family(job, ends[1]);
        pause();
    }
    close(ends[1]);
    ck_assert(grader > 0 && read(ends[0], &byte, 1) == 1);
    kill(grader, SIGKILL);
    ck_assert_int_eq(read(ends[0], &byte, 1), 0);
}

UNIT_TEST(a_job_can_be_waited_for)
{
    struct sandbox_job job = set_up();
    job.argv = SHELL("exit 7");
    job.interactive = true;
    pid_t child;
    ck_assert(sandbox_start(&job, &child, &error));
    ck_assert_int_eq(sandbox_wait(child), W_EXITCODE(7, 0));
}

UNIT_TEST(bochs_reaches_its_prompt)
{
    struct sandbox_job job = set_up();
    OWNED char *rom = format_string("%65536s", "");
    put("job", "rom", rom);
    put("job", "commands", "s 3\nptime\nq\n");
    put("job", "bochsrc",
        "display_library: term\nromimage: file=rom\nmegs: 4\nsound: driver=dummy\n"
        "panic: action=fatal\nlog: log\n");
    job.needs_pty = true;
    job.memory_limit = 1024 * MEBIBYTE;
    succeeds(job, WORDS("bochs-bin", "-q", "-f", "bochsrc", "-rc", "commands"));
    ASSERT_CONTAINS(printed(), "ptime: 3");
}
