/* Starts the program Bochs in the sandbox, on the files in a folder. */
#pragma once

#include "base/workspace.h"

#include <stdint.h>
#include <sys/types.h>

struct bochs_launch {
    const char *folder; /* with the images that bochsrc names, and the file "commands" */
    uint32_t cpus;
    int output;
    int server_socket; /* above 0 for a fork server */
};

bool bochs_launch(const struct workspace *workspace, const struct bochs_launch *launch,
                  pid_t *process, struct error *error);
