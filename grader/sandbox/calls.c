/*
 * seccomp: the system calls that a job is refused. It lists what is denied, not what is allowed,
 * so that a newer C library or compiler does not break grading.
 */
#include "base/memory.h"
#include "sandbox/layers.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/seccomp.h>
#include <linux/sockios.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* clang-format off */
static const char *const denied_calls[] = {
    /* serving connections, and I/O that this filter would not see */
    "bind", "listen", "io_uring_setup", "io_uring_enter", "io_uring_register",
    /* reaching into other processes */
    "ptrace", "process_vm_readv", "process_vm_writev", "process_madvise", "pidfd_open",
    "pidfd_getfd", "pidfd_send_signal", "tkill", "setpriority", "ioprio_set",
    /* leaving the process group by which the job is killed */
    "setsid", "setpgid",
    /* mounts and namespaces */
    "mount", "umount2", "pivot_root", "chroot", "unshare", "setns", "fsopen", "fspick", "fsmount",
    "open_tree", "move_mount", "mount_setattr", "open_by_handle_at",
    /* files that would mislead or hang the grader; truncate, which early Landlock lets through */
    "symlink", "symlinkat", "link", "linkat", "mknod", "mknodat", "truncate",
    /* objects that outlive the job or are shared with others */
    "shmget", "shmat", "shmctl", "msgget", "msgsnd", "msgrcv", "msgctl", "semget", "semop",
    "semtimedop", "semctl", "mq_open", "add_key", "request_key", "keyctl",
    /* large parts of the kernel that no job needs */
    "bpf", "perf_event_open", "userfaultfd", "syslog",
};
/* clang-format on */

/* Their first argument is a process, which must be the job itself, as in abort(). */
static const char *const signalling_calls[] = {"kill", "tgkill", "rt_sigqueueinfo",
                                               "rt_tgsigqueueinfo"};

static const struct {
    const char *call;
    unsigned position;
    unsigned request;
} denied_requests[] = {
    /* typing into the user's terminal */
    {"ioctl", 1, TIOCSTI},
    {"ioctl", 1, TIOCLINUX},
    /* having the kernel signal another process */
    {"ioctl", 1, FIOSETOWN},
    {"ioctl", 1, SIOCSPGRP},
    {"fcntl", 1, F_SETOWN},
    {"fcntl", 1, F_SETOWN_EX},
    /* outliving the grader */
    {"prctl", 0, PR_SET_PDEATHSIG},
};

static const unsigned namespace_flags[] = {CLONE_NEWUSER,  CLONE_NEWNS,  CLONE_NEWPID,
                                           CLONE_NEWNET,   CLONE_NEWIPC, CLONE_NEWUTS,
                                           CLONE_NEWCGROUP};

struct filter {
    scmp_filter_ctx context;
    int failure; /* the last one, as a negative errno */
};

bool call_filter_available(void)
{
    /* Only a kernel that has filters gets as far as reading this one. */
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, NULL, 0, 0) != 0 && errno == EFAULT;
}

/* Skips a call that the processor or the library does not know. */
static void add_rule(struct filter *filter, const char *call, uint32_t answer,
                     const struct scmp_arg_cmp *condition)
{
    int number = seccomp_syscall_resolve_name(call);
    if (number < 0)
        return;
    int result = seccomp_rule_add_array(filter->context, SCMP_ACT_ERRNO(answer), number,
                                        condition != NULL, condition);
    if (result != 0)
        filter->failure = result;
}

static void deny_unless(struct filter *filter, const char *call, scmp_datum_t first_argument)
{
    add_rule(filter, call, EPERM, &SCMP_A0(SCMP_CMP_NE, first_argument, 0));
}

static void deny_if(struct filter *filter, const char *call, unsigned position, scmp_datum_t mask,
                    scmp_datum_t value)
{
    add_rule(filter, call, EPERM, &SCMP_CMP(position, SCMP_CMP_MASKED_EQ, mask, value));
}

static void deny_sockets(struct filter *filter, bool needs_unix_socket)
{
    deny_unless(filter, "socketpair", AF_UNIX);
    if (needs_unix_socket) {
        deny_unless(filter, "socket", AF_UNIX);
        return;
    }
    add_rule(filter, "socket", EPERM, NULL);
    add_rule(filter, "connect", EPERM, NULL);
    /* Half of a datagram pair can send to any named socket. SOCK_RAW, which means the same here,
     * has this bit too. */
    deny_if(filter, "socketpair", 1, SOCK_DGRAM, SOCK_DGRAM);
}

static void deny_namespaces(struct filter *filter)
{
    for (size_t i = 0; i < COUNT_OF(namespace_flags); i++)
        deny_if(filter, "clone", 0, namespace_flags[i], namespace_flags[i]);
    /* Its flags lie in memory, out of a filter's sight. This answer makes libc use clone. */
    add_rule(filter, "clone3", ENOSYS, NULL);
}

static void add_rules(struct filter *filter, const struct sandbox_job *job)
{
    for (size_t i = 0; i < COUNT_OF(denied_calls); i++)
        add_rule(filter, denied_calls[i], EPERM, NULL);
    for (size_t i = 0; i < COUNT_OF(signalling_calls); i++)
        deny_unless(filter, signalling_calls[i], (scmp_datum_t)getpid());
    /* The kernel ignores the upper half of a request, so the comparison must too. */
    for (size_t i = 0; i < COUNT_OF(denied_requests); i++)
        deny_if(filter, denied_requests[i].call, denied_requests[i].position, UINT32_MAX,
                denied_requests[i].request);
    deny_unless(filter, "prlimit64", 0);
    deny_sockets(filter, job->needs_unix_socket);
    deny_namespaces(filter);
}

/* A 32-bit call, whose other numbers would slip past the rules, is fatal by default. */
bool call_filter_enforce(const struct sandbox_job *job, struct error *error)
{
    struct filter filter = {.context = seccomp_init(SCMP_ACT_ALLOW)};
    if (filter.context == NULL)
        return fail(error, BLAME_HOST, "cannot create a seccomp filter");
    add_rules(&filter, job);
    int result = filter.failure != 0 ? filter.failure : seccomp_load(filter.context);
    seccomp_release(filter.context);
    errno = -result;
    return result == 0 || fail_errno(error, BLAME_HOST, "cannot load the seccomp filter");
}
