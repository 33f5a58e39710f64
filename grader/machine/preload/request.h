/* What a worker sends to a fork server: one message, with a descriptor for each of these. */
#pragma once

#include <sched.h>

#define SERVER_LIBRARY "fork_server.so"
#define SERVER_SOCKET 3

enum copy_file {
    COPY_GREETING, /* takes the copy's process id, once it is ready */
    COPY_COMMANDS,
    COPY_OUTPUT,
    COPY_DUMPS,
    COPY_CONSOLE,
    COPY_CONFIG,
    COPY_KERNEL,
    COPY_SWAP_DISK,
    COPY_FILE_DISK,
    COPY_FILE_COUNT,
};

/* The copy runs where the worker does, as a child of the worker would. */
struct copy_request {
    cpu_set_t cpus;
    int scheduler;
};
