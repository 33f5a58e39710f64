/* A submission's .c files, each compiled for the guest by itself. */
#pragma once

#include "build/provided.h"

struct object {
    const struct source_file *source;
    char *path;     /* in the cache, and named after all that it is made from */
    char *failure;  /* NULL, or the compiler's words; then nothing lies at `path` */
    char *log;      /* what the compiler said of one that it did compile */
    double seconds; /* of CPU time that the compiler needed, whenever that was */
    bool is_cached;
};

typedef ARRAY(struct object) object_list;
#define OWNED_OBJECTS __attribute__((cleanup(objects_free))) object_list

/* Of the sources and all that they are built with. */
struct digest objects_hash(const struct provided *provided, const struct submission *submission);

/*
 * Adds an object for each .c file, or only for the one named `only`, and goes on after one that
 * does not compile. Fails for the host's faults, and when the time for all files is used up.
 * A file in the cache counts with the time that it once needed.
 */
bool objects_compile(const struct provided *provided, const struct submission *submission,
                     const char *only, object_list *objects, struct error *error);

/* Copies it to FOLDER/student/, and adds its name there to `names`. */
bool object_copy(const struct object *object, const char *folder, struct strings *names,
                 struct error *error);

void objects_free(object_list *objects);
