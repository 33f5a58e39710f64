#include "machine/fork_servers.h"

#include "base/files.h"
#include "machine/images.h"
#include "machine/launch.h"
#include "sandbox/sandbox.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define GREETING_SECONDS 120

extern const char fork_server_start[], fork_server_end[];

/* A Bochs that has not loaded the library reads this command, and so leaves nobody waiting. */
static bool prepare_folder(const struct provided *provided, const char *folder, struct error *error)
{
    static const char quit[] = "quit\n";
    return images_write_blank(provided, folder, error) &&
           file_write_in(folder, "commands", quit, strlen(quit), error) &&
           file_write_in(folder, SERVER_LIBRARY, fork_server_start,
                         (size_t)(fork_server_end - fork_server_start), error);
}

void fork_servers_start(struct fork_servers *servers, const struct provided *provided,
                        uint32_t cpus)
{
    struct fork_server *server = &servers->by_cpus[cpus];
    const char *setting = getenv("PAGELAB_FORK_SERVER");
    struct error ignored; /* a plain start will meet it too, and report it */
    int ends[2];
    if (server->folder != NULL || (setting != NULL && strcmp(setting, "off") == 0))
        return;
    server->folder = workspace_folder(provided->workspace, "server", &ignored);
    if (server->folder == NULL || !prepare_folder(provided, server->folder, &ignored) ||
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return;
    struct bochs_launch launch = {server->folder, cpus, .output = -1, .server_socket = ends[1]};
    if (bochs_launch(provided->workspace, &launch, &server->process, &ignored))
        server->socket = ends[0];
    else
        close(ends[0]);
    close(ends[1]);
}

void fork_servers_stop(struct fork_servers *servers)
{
    for (struct fork_server *server = servers->by_cpus; server <= &servers->by_cpus[CPU_MAX];
         server++) {
        if (server->process > 0) {
            sandbox_stop(server->process);
            close(server->socket);
        }
        folder_discard(&server->folder);
    }
    *servers = (struct fork_servers){0};
}

static bool send_request(int socket, const int files[COPY_FILE_COUNT])
{
    size_t size = COPY_FILE_COUNT * sizeof *files;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(COPY_FILE_COUNT * sizeof *files)] = {0};
    struct copy_request request = {.scheduler = sched_getscheduler(0)};
    struct iovec data = {&request, sizeof request};
    struct msghdr message = {.msg_iov = &data,
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    sched_getaffinity(0, sizeof request.cpus, &request.cpus);
    *header = (struct cmsghdr){CMSG_LEN(size), SOL_SOCKET, SCM_RIGHTS};
    memcpy(CMSG_DATA(header), files, size);
    return sendmsg(socket, &message, MSG_NOSIGNAL) == sizeof request;
}

bool fork_servers_copy(const struct fork_servers *servers, uint32_t cpus,
                       int files[COPY_FILE_COUNT], int lifeline[2])
{
    const struct fork_server *server = &servers->by_cpus[cpus];
    int greeting[2];
    pid_t copy = 0;
    if (server->process == 0 || pipe2(greeting, O_CLOEXEC) != 0)
        return false;
    files[COPY_GREETING] = greeting[1];
    bool ok = send_request(server->socket, files);
    close(greeting[1]);
    /* Only the greeting is believed: it is sent before the guest has run. */
    ok = ok && poll(&(struct pollfd){greeting[0], POLLIN, 0}, 1, GREETING_SECONDS * 1000) > 0 &&
         read(greeting[0], &copy, sizeof copy) == sizeof copy && copy > 0 &&
         pipe2(lifeline, O_CLOEXEC) == 0;
    close(greeting[0]);
    if (ok)
        sandbox_tie(lifeline, copy);
    return ok;
}
