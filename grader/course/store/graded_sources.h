/*
 * The code that was graded, which an appeal needs long after the download is gone. It lies in
 * staff/KEY/student/, and once it counts no longer in staff/KEY/earlier/graded-HASH/student/.
 */
#pragma once

#include "intake/submission.h"

/*
 * Makes room for `submission`, which is NULL if the student has no code now. Call it before the
 * results are replaced, since they tell other code from damaged code. A warning names damage.
 */
bool graded_sources_retire(const char *folder, const char *key, const struct submission *submission,
                           struct error *error);

/* Of the files just as they are, with no stub in place of one that is missing. */
struct digest graded_sources_hash(const char *sources);

/* Moves a folder of sources into the folder `earlier`, under the name that its hash gives it. */
bool graded_sources_move(const char *sources, const char *earlier, struct digest hash,
                         struct error *error);

/* Comes after graded_sources_retire. Sources that are there already are left alone. */
bool graded_sources_save(const char *folder, const char *key, const struct submission *submission,
                         struct error *error);
