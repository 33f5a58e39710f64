/* Joins the shards of a class into the store that one batch of the whole class would have left. */
#pragma once

#include "course/store/manifest.h"

/*
 * Each shard's store is a folder in `shards`. Nothing is written unless all are there, finished,
 * undamaged and alike.
 */
bool merge_run(const char *shards, const char *folder, const char *home, struct manifest *merged,
               struct error *error);
