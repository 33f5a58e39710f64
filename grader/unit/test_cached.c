#include "base/cached.h"
#include "base/files.h"
#include "unit/unit.h"

#include <stdlib.h>

UNIT_TEST(the_cache_accepts_what_either_of_two_graders_has_built_and_nothing_else)
{
    char folder[] = "/tmp/pagelab-cached-XXXXXX";
    struct error error = {0};
    ck_assert(mkdtemp(folder) != NULL);
    OWNED char *path = format_string("%s/built", folder);
    ck_assert(cached_write(path, &(struct buffer){"first", .size = 5}, &error) &&
              cached_write(path, &(struct buffer){"second", .size = 6}, &error));
    ck_assert(cached_is_sound(path));
    /* The first grader is the last to put its file in place. */
    ck_assert(file_write(path, "first", 5, &error) && cached_is_sound(path));
    ck_assert(file_write(path, "fir", 3, &error) && !cached_is_sound(path));
    folder_remove(folder);
}
