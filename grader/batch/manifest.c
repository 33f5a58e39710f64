#include "batch/manifest.h"

#include "batch/store.h"

bool shard_holds(struct shard shard, const char *key)
{
    struct hasher hasher = hasher_start();
    hasher_add_text(&hasher, key);
    struct digest digest = hasher_finish(&hasher);
    return digest_number(&digest) % shard.count == shard.number - 1;
}

static struct digest hash_class(const struct roster *roster)
{
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (student, &roster->students)
        hasher_add_text(&hasher, student->key);
    return hasher_finish(&hasher);
}

/* All that results repeat of a test, or that decides whether it runs. Not its points. */
static void add_test(struct hasher *hasher, const struct test *test, bool ignore_needs)
{
    hasher_add_text(hasher, test->hash.hex);
    hasher_add_text(hasher, test->part);
    hasher_add_text(hasher, test->about);
    hasher_add_number(hasher, test->is_hidden);
    for (size_t i = 0; !ignore_needs && i < test->needs.count; i++)
        hasher_add_text(hasher, test->needs.items[i]);
}

json_t *manifest_create(const struct grader *grader, const struct grade_request *request,
                        const struct roster *roster, struct shard shard)
{
    struct hasher tests = hasher_start();
    struct hasher points = hasher_start();
    json_t *chosen = json_array();
    bool is_whole = true;
    ARRAY_FOR_EACH (entry, &grader->suite.entries) {
        if (!grade_chooses(request, entry)) {
            is_whole &= entry->part->dropped;
            continue;
        }
        json_array_append_new(chosen, json_string_nocheck(entry->test.name));
        add_test(&tests, &entry->test, request->ignore_needs);
        hasher_add_number(&points, (uint64_t)entry->points);
    }
    struct digest tests_hash = hasher_finish(&tests);
    struct digest reference = submission_hash(&grader->reference);
    struct hasher basis = hasher_start();
    hasher_add_text(&basis, tests_hash.hex);
    hasher_add_text(&basis, reference.hex);
    hasher_add_text(&basis, grader->tools.hex);
    hasher_add_number(&basis, request->seed);

    json_t *manifest = json_pack("{si}", "format", STORE_FORMAT);
    json_set_text(manifest, "title", "%s", grader->suite.title);
    json_set_count(manifest, "seed", request->seed);
    json_set_count(manifest, "shard", shard.number);
    json_set_count(manifest, "shards", shard.count);
    json_object_set_new(manifest, "hashes",
                        json_pack("{ss ss ss ss ss}", "class", hash_class(roster).hex, "tests",
                                  tests_hash.hex, "points", hasher_finish(&points).hex, "reference",
                                  reference.hex, "tools", grader->tools.hex));
    json_set_text(json_object_get(manifest, "hashes"), "download", "%s", roster->hash.hex);
    json_set_text(manifest, "basis", "%s", hasher_finish(&basis).hex);
    json_object_set_new(manifest, "chosen", chosen);
    json_object_set_new(manifest, "whole", json_boolean(is_whole));
    json_t *warnings = json_array();
    ARRAY_FOR_EACH (warning, &roster->warnings)
        json_array_append_new(warnings, json_pack("{ss}", "text", *warning));
    json_object_set_new(manifest, "warnings", warnings);
    json_object_set_new(manifest, "students", json_array());
    return manifest;
}

const char *manifest_difference(const json_t *one, const json_t *other)
{
    static const char *const hashes[][2] = {
        {"class", "list of students"},
        {"download", "download"},
        {"tests", "tests"},
        {"points", "points"},
        {"reference", "reference"},
        {"tools", "tools (pagelab, the skeleton, gcc or Bochs)"},
    };
    if (json_count_at(one, "shards") != json_count_at(other, "shards"))
        return "number of shards";
    if (json_count_at(one, "seed") != json_count_at(other, "seed"))
        return "seed";
    for (size_t i = 0; i < COUNT_OF(hashes); i++)
        if (!json_text_is(json_object_get(one, "hashes"), hashes[i][0],
                          json_text_at(json_object_get(other, "hashes"), hashes[i][0])))
            return hashes[i][1];
    return NULL;
}
