/* The provided kernel and the test programs: built once for each skeleton and compiler. */
#pragma once

#include "base/hash.h"
#include "base/workspace.h"
#include "intake/submission.h"
#include "suite/parts.h"

struct provided {
    const struct workspace *workspace;
    struct digest hash;
    bool is_checked;                    /* set in a copy, by which student/ is built with checks */
    bool is_covered;                    /* likewise, so that it notes which of its code has run */
    unsigned build_seconds;             /* of CPU time, for all of a submission's files */
    struct submission headers, sources; /* the skeleton's, outside student/ */
    struct submission stubs;            /* its student/ */
    struct submission optional_stubs;   /* its optional/, which a handout lacks */
    struct submission shorter_stubs;    /* its shorter/, likewise */
    struct parts parts;
    char *folder; /* in the cache: provided.o, kernel.lds, rom.bin, symbols.elf, steps.elf, ... */
};

bool provided_build(const struct workspace *workspace, struct provided *provided,
                    struct error *error);
void provided_free(struct provided *provided);

/* Builds a ring-3 program. `*path` is its ELF file in the cache; the caller frees the name. */
bool program_build(const struct provided *provided, const char *name, const char *source,
                   char **path, struct error *error);

/* Copies a NULL-ended list of files from one folder to another. */
bool files_copy(const char *from, const char *to, const char *const *names, struct error *error);
