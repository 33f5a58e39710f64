#include "build/kernel.h"

#include "base/cached.h"
#include "build/tools.h"

#include <stdlib.h>

static const char *const products[] = {"kernel.elf", "kernel.bin", NULL};

bool kernel_find(const struct provided *provided, struct digest hash, struct kernel *kernel)
{
    char *folder = format_string("%s/kernel-%.32s", provided->folder, hash.hex);
    free(kernel->folder);
    kernel->folder = folder;
    kernel->hash = hash;
    return cached_are_sound(folder, products);
}

bool kernel_link_files(const struct provided *provided, const char *folder,
                       const char *const *files, const struct kernel *kernel, struct error *error)
{
    static const char *const inputs[] = {"provided.o", "kernel.lds", NULL};
    return cached_fetch_all(provided->folder, folder, inputs, error) &&
           tool_run(folder, "ld", LINK_FLAGS " -T kernel.lds -o kernel.elf provided.o", files,
                    BLAME_SUBMISSION, NULL, error) &&
           tool_run(folder, "objcopy", "-O binary kernel.elf kernel.bin", NULL, BLAME_SUBMISSION,
                    NULL, error) &&
           cached_keep_all(folder, kernel->folder, products, error);
}

bool kernel_link(const struct provided *provided, const object_list *objects, const bool *chosen,
                 const struct kernel *kernel, struct error *error)
{
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "kernel", error);
    OWNED_STRINGS names = {0};
    bool ok = folder != NULL;
    for (size_t i = 0; ok && i < objects->count; i++)
        ok = (chosen != NULL && !chosen[i]) ||
             object_copy(&objects->items[i], folder, &names, error);
    return ok &&
           kernel_link_files(provided, folder, (const char *const *)names.items, kernel, error);
}

bool kernel_build(const struct provided *provided, const struct submission *submission,
                  struct kernel *kernel, struct error *error)
{
    OWNED_OBJECTS objects = {0};
    return kernel_find(provided, objects_hash(provided, submission), kernel) ||
           (objects_compile(provided, submission, NULL, &objects, error) &&
            kernel_link(provided, &objects, NULL, kernel, error));
}

void kernel_free(struct kernel *kernel)
{
    free(kernel->folder);
    kernel->folder = NULL;
}
