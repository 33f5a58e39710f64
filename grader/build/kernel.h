/* A submission's student/ files, compiled and linked with the provided kernel. */
#pragma once

#include "build/provided.h"

struct kernel {
    struct digest hash; /* of the sources and all that they are built with */
    char *folder;       /* in the cache: kernel.bin and kernel.elf */
};

#define OWNED_KERNEL __attribute__((cleanup(kernel_free))) struct kernel

/* A fault in the sources is BLAME_SUBMISSION, with the compiler's words. */
bool kernel_build(const struct provided *provided, const struct submission *submission,
                  struct kernel *kernel, struct error *error);
void kernel_free(struct kernel *kernel);
