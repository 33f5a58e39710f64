/* Tells the folders that wrap or divide a class from those that are one student's. */
#pragma once

#include "course/platforms/platform.h"

struct layout {
    label_list labels;
    struct strings places;  /* the paths of the folders in which the submissions lie */
    struct strings ignored; /* the paths of all that is nobody's */
};

/* False if the download is one submission rather than a class. */
bool layout_read(const struct node *root, struct layout *layout);
void layout_free(struct layout *layout);
