/* What a path says about a file. Letter case never matters, as on most students' computers. */
#pragma once

#include "base/memory.h"

#include <stdbool.h>

const char *name_last_part(const char *path);
char *name_folder(const char *path); /* all before that part; the caller frees it */
bool name_lies_in(const char *path, const char *folder); /* or is it; here case does matter */

/* Where the relative `target` leads from the folder of `file`; NULL if to the top or above it. */
char *name_resolve(const char *file, const char *target);

bool name_is_source(const char *path);
bool name_is_source_as_text(const char *path); /* "fault.c.txt" */
bool name_is_archive(const char *path);
bool name_is_document(const char *path); /* of a kind that is a zip inside */

/* Dot files, __MACOSX, build folders, code that a batch graded earlier, and all that lies in them.
 */
bool name_is_clutter(const char *path);

/* Whether `name` is what people call a spare copy of `original`: "clock (1).c", "old/clock.c". */
bool name_is_copy_of(const char *name, const char *original);

/* The name without what copying and saving add: "Copy of clock_old (2).c.txt" is "clock.c". */
char *name_plain(const char *name);

/* Whether a word in the path says that it was put aside, or that it may be the later version. */
bool name_says_old(const char *path);
bool name_says_new(const char *path);

/* Whether the path is that of the archive which `make submit` leaves in build/. */
bool name_is_packed_by_make(const char *path);

unsigned name_depth(const char *path);
bool name_lies_in_student(const char *path);

/* Why the name of a source cannot be given to the tools or shown, or NULL if it can. */
const char *name_problem(const char *name);

/* The list's own spelling of `name`, or NULL. */
const char *name_find(const struct strings *list, const char *name);
