/* Objects, linked with the provided kernel. */
#pragma once

#include "build/objects.h"

struct kernel {
    struct digest hash; /* of the sources and all that they are built with */
    char *folder;       /* in the cache: kernel.bin and kernel.elf */
};

#define OWNED_KERNEL __attribute__((cleanup(kernel_free))) struct kernel

/* A whole submission. A fault in the sources is BLAME_SUBMISSION, with the compiler's words. */
bool kernel_build(const struct provided *provided, const struct submission *submission,
                  struct kernel *kernel, struct error *error);

/* Sets `kernel`, and returns whether the cache has it. If not, one of the next two makes it. */
bool kernel_find(const struct provided *provided, struct digest hash, struct kernel *kernel);

/* Of the objects for which `chosen` is set, or of all if that is NULL. */
bool kernel_link(const struct provided *provided, const object_list *objects, const bool *chosen,
                 const struct kernel *kernel, struct error *error);

/* Of a NULL-ended list of files in a scratch folder. */
bool kernel_link_files(const struct provided *provided, const char *folder,
                       const char *const *files, const struct kernel *kernel, struct error *error);

void kernel_free(struct kernel *kernel);
