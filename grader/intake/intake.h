/* Finds a student's sources in a folder or an archive, as students really send them. */
#pragma once

#include "intake/submission.h"

/*
 * Reads the submission at `path` into memory. `stub_folder` is the skeleton's student/: it names
 * the expected files and supplies those that are missing. Any refusal is BLAME_INPUT; stubs that
 * cannot be read are BLAME_HOST. On failure `submission` is left empty.
 */
bool intake_read(const char *path, const char *stub_folder, struct submission *submission,
                 struct error *error);

/* The same for files that the caller has listed, such as one student's in a class download. */
struct listing;
bool intake_from_listing(const struct listing *listing, const char *stub_folder,
                         struct submission *submission, struct error *error);
