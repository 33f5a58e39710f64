/* A reference string as it is pasted from a slide or a book. */
#pragma once

#include "base/buffer.h"

/* Blanks labels, arrows, dashes between pages and a final full stop. Lines stay where they are. */
void slide_clean(struct buffer *text);
