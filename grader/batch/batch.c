#include "batch/batch.h"

#include "base/pool.h"
#include "batch/marking.h"
#include "batch/store.h"
#include "batch/summary.h"

#include <stdlib.h>

struct task {
    const struct student *student;
    json_t *row; /* the manifest's */
    size_t jobs;
};

struct batch {
    const struct batch_request *request;
    struct marking marking;
    ARRAY(struct task) tasks; /* of the students who have no status yet */
    size_t busy_jobs, done, total;
};

/* Answers with the row, or with why the batch must stop. */
static void run_task(void *context, size_t index, struct buffer *output)
{
    struct batch *batch = context;
    const struct task *task = &batch->tasks.items[index];
    struct error error;
    batch->marking.request.jobs = task->jobs;
    if (!marking_mark(&batch->marking, task->student, task->row, &error))
        json_set_text(task->row, "stop", "%s", error.message);
    json_write(task->row, false, output);
}

static bool collect_task(struct batch *batch, struct pool *pool, struct error *error)
{
    OWNED_BUFFER output = {0};
    struct error failure = {.message = "a worker's answer cannot be read"};
    size_t index;
    bool ok = pool_collect(pool, &index, &output, &failure);
    OWNED_JSON answer = ok ? json_loadb(buffer_text(&output), output.size, 0, NULL) : NULL;
    const struct task *task = &batch->tasks.items[index];
    batch->busy_jobs -= task->jobs;
    if (!json_text_is(answer, "stop", ""))
        return fail(error, BLAME_HOST, "%s", json_text_at(answer, "stop"));
    if (answer != NULL)
        json_object_update(task->row, answer);
    else
        marking_set_error(task->row, failure.message);
    if (!json_text_is(task->row, "status", ""))
        batch->request->progress(task->row,
                                 batch->marking.may_boot || !store_has_verdicts(task->row),
                                 ++batch->done, batch->total);
    return true;
}

/* A student per job, but those of a last round that is not full share all the jobs. */
static size_t jobs_for(const struct batch *batch, size_t index)
{
    size_t width = batch->request->grading.jobs;
    size_t last_round = batch->tasks.count % width;
    return index + last_round < batch->tasks.count ? 1 : width / last_round;
}

static bool run_tasks(struct batch *batch, struct error *error)
{
    OWNED_POOL pool = {.width = batch->request->grading.jobs};
    for (size_t next = 0; next < batch->tasks.count || pool.count > 0;) {
        size_t jobs = next < batch->tasks.count ? jobs_for(batch, next) : 0;
        if (jobs > 0 && batch->busy_jobs + jobs <= pool.width) {
            batch->tasks.items[next].jobs = jobs;
            batch->busy_jobs += jobs;
            pool.has_few_tasks = jobs > 1; /* or the student would be kept to one CPU */
            if (!pool_start(&pool, run_task, batch, next++, error))
                return false;
        } else if (!collect_task(batch, &pool, error)) {
            return false;
        }
    }
    return true;
}

static void drop_finished_tasks(struct batch *batch)
{
    size_t kept = 0;
    ARRAY_FOR_EACH (task, &batch->tasks)
        if (json_text_is(task->row, "status", ""))
            batch->tasks.items[kept++] = *task;
    batch->tasks.count = kept;
}

/* The first pass settles all who need no boot, so the second can share the jobs among the rest. */
static bool mark_all(struct batch *batch, struct error *error)
{
    struct grader *grader = batch->marking.grader;
    if (!run_tasks(batch, error))
        return false;
    drop_finished_tasks(batch);
    batch->marking.may_boot = true;
    if (batch->tasks.count > 0)
        grade_start_servers(grader, &batch->marking.request);
    if (batch->tasks.count > 0 && grader->reference.files.count > 0 &&
        !grader_build_reference(grader, error))
        return false;
    return run_tasks(batch, error);
}

json_t *batch_run(struct grader *grader, const struct roster *roster,
                  const struct batch_request *request, struct error *error)
{
    OWNED_JSON manifest = manifest_create(grader, &request->grading, roster, request->shard);
    OWNED_STORE store = {0};
    if (!store_open(request->folder, manifest, &store, error))
        return NULL;
    request->start(roster);
    struct batch batch = {.request = request,
                          .marking = {.grader = grader,
                                      .request = request->grading,
                                      .roster = roster,
                                      .folder = request->folder,
                                      .basis = json_text_at(manifest, "basis")}};
    /* A replay command then works in the student's handout, and in staff/KEY/. */
    batch.marking.request.path = ".";
    ARRAY_FOR_EACH (student, &roster->students) {
        if (!shard_holds(request->shard, student->key))
            continue;
        ARRAY_PUSH(&batch.tasks, (struct task){student, marking_row(student), 0});
        json_array_append_new(json_object_get(manifest, "students"),
                              batch.tasks.items[batch.total++].row);
    }
    bool ok = mark_all(&batch, error) &&
              summary_write(request->folder, grader->workspace.home, manifest, error) &&
              store_finish(&store, manifest, error);
    free(batch.tasks.items);
    if (!ok)
        fail_within(error, "stopped; the same command goes on from here");
    return ok ? json_incref(manifest) : NULL;
}
