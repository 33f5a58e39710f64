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

/* Comes after that. Sources that are there already are left alone. */
bool graded_sources_save(const char *folder, const char *key, const struct submission *submission,
                         struct error *error);
