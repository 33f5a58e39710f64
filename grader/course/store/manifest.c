#include "course/store/manifest.h"

#include "base/record.h"
#include "mark/marker.h"

#include <string.h>

static const struct field hash_fields[] = {FIELD(batch_hashes, class),
                                           FIELD(batch_hashes, tests),
                                           FIELD(batch_hashes, points),
                                           FIELD(batch_hashes, reference),
                                           FIELD(batch_hashes, tools),
                                           FIELD(batch_hashes, download, OPTIONAL),
                                           FIELD(batch_hashes, terms, OPTIONAL),
                                           FIELD(batch_hashes, rubric, OPTIONAL),
                                           {0}};

static const struct field warning_fields[] = {{"text", .kind = FIELD_TEXT}, {0}};

const struct field manifest_fields[] = {
    VERSION("format", MANIFEST_FORMAT),
    FIELD(manifest, title),
    FIELD(manifest, seed),
    FIELD_AS("shard", manifest, shard.number),
    FIELD_AS("shards", manifest, shard.count),
    FIELD(manifest, hashes, .inner = hash_fields),
    FIELD(manifest, basis),
    LIST(manifest, chosen, ONLY_IF(manifest, names_tests)),
    FIELD(manifest, whole, ONLY_IF(manifest, names_tests)),
    LIST(manifest, warnings, .inner = warning_fields, ONLY_IF(manifest, names_tests)),
    LIST(manifest, students, .inner = row_fields),
    LIST(manifest, imported, ONLY_IF(manifest, names_tests)),
    FIELD(manifest, finished),
    FIELD(manifest, has_terms, OPTIONAL),
    FIELD(manifest, deadlines, OPTIONAL),
    FIELD(manifest, strays, OPTIONAL),
    FIELD(manifest, regrades, OPTIONAL),
    LIST(manifest, files, .inner = stored_file_fields, OPTIONAL),
    {0},
};

bool shard_holds(struct shard shard, const char *key)
{
    return digest_number(DIGEST({.text = key})) % shard.count == shard.number - 1;
}

static struct digest hash_class(const struct handins *handins)
{
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (student, &handins->students)
        hasher_add_text(&hasher, student->key);
    return hasher_finish(&hasher);
}

/* All that results repeat of a test, or that decides whether it runs. Not its points. */
static void add_test(struct hasher *hasher, const struct test *test)
{
    hasher_add_text(hasher, test->hash.hex);
    hasher_add_text(hasher, test->part);
    hasher_add_text(hasher, test->about);
    hasher_add_number(hasher, test->is_hidden);
    ARRAY_FOR_EACH (need, &test->needs)
        hasher_add_text(hasher, *need);
}

struct manifest manifest_create(const struct assignment *assignment,
                                const struct grade_request *request, const struct handins *handins,
                                struct shard shard)
{
    struct hasher tests = hasher_start();
    struct hasher points = hasher_start();
    struct manifest manifest = {copy_string(assignment->suite.rubric.title),
                                request->seed,
                                shard,
                                .names_tests = true,
                                .whole = true,
                                .strays = handins->strays};
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        if (!request_chooses(request, entry)) {
            manifest.whole &= entry->is_dropped;
            continue;
        }
        strings_add(&manifest.chosen, "%s", entry->test.name);
        add_test(&tests, &entry->test);
        hasher_add_number(&points, (uint64_t)entry->points);
    }
    /* Only a whole run charges for a mistake that no test has paid for. */
    hasher_add_number(&tests, request_is_whole(request, &assignment->suite));
    if (scheme_of(&assignment->suite.rubric).skips)
        hasher_add_number(&tests, request->ignore_needs);
    manifest.hashes = (struct batch_hashes){hash_class(handins),
                                            hasher_finish(&tests),
                                            hasher_finish(&points),
                                            submission_hash(&assignment->reference),
                                            assignment->tools,
                                            .download = handins->hash,
                                            .rubric = assignment->suite.rubric.hash};
    manifest.basis =
        DIGEST({.text = manifest.hashes.tests.hex}, {.text = manifest.hashes.reference.hex},
               {.text = manifest.hashes.tools.hex}, {.number = request->seed});
    strings_add_all(&manifest.warnings, &handins->warnings);
    return manifest;
}

const char *manifest_difference(const struct manifest *one, const struct manifest *other)
{
    const struct batch_hashes *left = &one->hashes;
    const struct batch_hashes *right = &other->hashes;
    return one->shard.count != other->shard.count              ? "number of shards"
           : one->seed != other->seed                          ? "seed"
           : !digests_agree(left->class, right->class)         ? "list of students"
           : !digests_agree(left->download, right->download)   ? "download"
           : !digests_agree(left->terms, right->terms)         ? "roster or deadlines"
           : !digests_agree(left->tests, right->tests)         ? "tests"
           : !digests_agree(left->points, right->points)       ? "points"
           : !digests_agree(left->reference, right->reference) ? "reference"
           : !digests_agree(left->tools, right->tools)
               ? "tools (pagelab, the skeleton, gcc or Bochs)"
           : !digests_agree(left->rubric, right->rubric) ? "rubric"
                                                         : NULL;
}

bool manifest_owns_imports(const struct manifest *manifest)
{
    bool is_same = manifest->chosen.count == manifest->imported.count;
    for (size_t i = 0; is_same && i < manifest->chosen.count; i++)
        is_same = strcmp(manifest->chosen.items[i], manifest->imported.items[i]) == 0;
    return is_same;
}

void manifest_free(struct manifest *manifest)
{
    record_free(manifest_fields, manifest);
}
