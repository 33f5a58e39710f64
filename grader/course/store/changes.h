/*
 * What a regrade has changed. Results that it replaces stay as staff/KEY/earlier/N.json, where N
 * counts the regrades. N grows only when one has ended, so one that is resumed forgets nobody.
 */
#pragma once

#include "course/store/manifest.h"

/* Before `results` replace the student's stored ones. */
bool changes_keep(const char *folder, const struct manifest *manifest,
                  const struct results *results, struct error *error);

/* Ends the regrade, if there was one: writes changes.csv, and appends who has moved to `text`. */
bool changes_tell(const char *folder, struct manifest *manifest, struct buffer *text,
                  struct error *error);
