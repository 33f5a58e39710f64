#include "base/counts.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *left, const void *right)
{
    return strcmp(((const struct count *)left)->name, ((const struct count *)right)->name);
}

static struct count *find(const struct counts *counts, const char *name)
{
    struct count **found = tfind(&(struct count){.name = (char *)name}, &counts->tree, compare);
    return found != NULL ? *found : NULL;
}

void counts_add(struct counts *counts, const char *name, size_t number)
{
    struct count *count = find(counts, name);
    if (count == NULL) {
        count = DUPLICATE((struct count){.name = copy_string(name)});
        checked(tsearch(count, &counts->tree, compare));
        ARRAY_PUSH(&counts->all, count);
    }
    count->number += number;
}

size_t counts_of(const struct counts *counts, const char *name)
{
    const struct count *count = find(counts, name);
    return count != NULL ? count->number : 0;
}

void counts_free(struct counts *counts)
{
    ARRAY_FOR_EACH (count, &counts->all)
        free((*count)->name);
    free(counts->all.items);
    tdestroy(counts->tree, free);
}
