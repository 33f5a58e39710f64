/* A number for each of a set of names. A zeroed one is empty. */
#pragma once

#include "base/memory.h"

struct counts {
    void *tree;
    ARRAY(struct count {
        char *name;
        size_t number;
    } *)
    all; /* in the order in which they came */
};

#define OWNED_COUNTS __attribute__((cleanup(counts_free))) struct counts

void counts_add(struct counts *counts, const char *name, size_t number);
size_t counts_of(const struct counts *counts, const char *name); /* 0 if it never came */
void counts_free(struct counts *counts);
