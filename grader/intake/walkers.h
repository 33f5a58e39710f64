/* The two halves of walk_container. Neither closes the descriptor. */
#pragma once

#include "intake/entry.h"

bool walk_folder(int descriptor, const struct walk *walk, struct error *error);

/* Reads `bytes` if that is not NULL, else the descriptor. */
bool walk_archive(int descriptor, const struct buffer *bytes, const struct walk *walk,
                  struct error *error);
