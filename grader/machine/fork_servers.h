/*
 * Starting Bochs costs more than most tests. So it is started once for each number of CPUs, and
 * preload/fork_server.c forks a pristine copy for each run. PAGELAB_FORK_SERVER=off does without.
 */
#pragma once

#include "build/provided.h"
#include "machine/preload/request.h"

#include "abi/layout.h"

#include <sys/types.h>

/* Zeroed, it has no server. Forked workers may use it; only its starter stops it. */
struct fork_servers {
    struct fork_server {
        char *folder; /* NULL until a start was tried */
        pid_t process;
        int socket;
    } by_cpus[CPU_MAX + 1];
};

/* Returns while Bochs is still starting. A server that does not come up only costs time. */
void fork_servers_start(struct fork_servers *servers, const struct provided *provided,
                        uint32_t cpus);
void fork_servers_stop(struct fork_servers *servers);

/*
 * Has a copy made that uses `files`, of which this sets the greeting. False if there is none.
 * The copy is killed when `lifeline` is closed, however this process ends.
 */
bool fork_servers_copy(const struct fork_servers *servers, uint32_t cpus,
                       int files[COPY_FILE_COUNT], int lifeline[2]);
