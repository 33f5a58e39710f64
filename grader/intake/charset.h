/* Names in a code page, as older tools on Windows write them into a zip without saying which. */
#pragma once

#include "base/memory.h"

/* Adds the name in UTF-8 by each code page that it fits, the likeliest first; at least one. */
void charset_readings(const char *name, struct strings *readings);

/* The likeliest reading of a path, as it may stand in a message. The caller frees it. */
char *charset_show(const char *path);
