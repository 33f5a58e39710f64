/* The page that shows staff how a class did. It reads the students' results one at a time. */
#pragma once

#include "course/store/manifest.h"

bool class_page_write(const char *folder, const char *home, const struct manifest *manifest,
                      struct buffer *page, struct error *error);
