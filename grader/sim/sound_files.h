/* Builds for the host around the policies and the bitmap that do not compile or link. */
#pragma once

#include "sim/native.h"

struct omission {
    const struct source_file *file;
    char *failure;
};

typedef ARRAY(struct omission) omission_list;
#define OWNED_OMISSIONS __attribute__((cleanup(omissions_free))) omission_list

/* As native_build. A policy that is omitted is missing from the program; the bitmap is the stub. */
bool sound_files_build(const struct provided *provided, const struct submission *submission,
                       const struct native_recipe *recipe, const char *folder,
                       struct buffer *warnings, omission_list *omissions, struct error *error);

/* Whether the file was meant to hold the policy; with no name, any policy. */
bool file_holds_policy(const struct provided *provided, const struct source_file *file,
                       const char *policy);

void omissions_free(omission_list *omissions);
