#include "course/batch.h"

#include "base/pool.h"
#include "base/record.h"
#include "course/store/changes.h"
#include "course/store/store.h"
#include "course/student.h"
#include "course/summary.h"

#include <stdlib.h>

struct task {
    const struct student *student;
    struct row *row; /* the manifest's */
    size_t jobs;
};

struct batch {
    const struct batch_request *request;
    struct class_grading class;
    ARRAY(struct task) tasks; /* of the students who have no status yet */
    size_t busy_jobs, done, total;
    bool followers_wait; /* a team's work is booted once, for its leader */
};

struct answer {
    struct row row;
    char *stop; /* why the whole batch must */
};

static const struct field answer_fields[] = {
    FIELD(answer, row, .inner = row_fields), FIELD(answer, stop, OPTIONAL), {0}};

static void run_task(void *context, size_t index, struct buffer *output)
{
    struct batch *batch = context;
    const struct task *task = &batch->tasks.items[index];
    struct error error;
    batch->class.request.jobs = task->jobs;
    bool ok = (task->student->leader != NULL && batch->followers_wait) ||
              student_grade(&batch->class, task->student, task->row, &error);
    record_write(answer_fields, &(struct answer){*task->row, ok ? NULL : error.message}, false,
                 output);
}

static bool collect_task(struct batch *batch, struct pool *pool, struct error *error)
{
    OWNED_BUFFER output = {0};
    struct answer answer = {0};
    size_t index;
    bool ok = pool_collect(pool, &index, &output, error) &&
              record_parse(answer_fields, &output, "a worker's answer", &answer, error);
    struct row *row = batch->tasks.items[index].row;
    batch->busy_jobs -= batch->tasks.items[index].jobs;
    if (ok) {
        record_free(row_fields, row);
        *row = TAKE(answer.row);
    } else {
        row_set_error(row, error->message);
    }
    ok = answer.stop == NULL || fail(error, BLAME_HOST, "%s", answer.stop);
    if (ok && row->status != ROW_OPEN)
        batch->request->progress(row,
                                 batch->class.may_boot || !row->has_score ||
                                     row->status == ROW_REFUSED || row->status == ROW_MISSING,
                                 ++batch->done, batch->total);
    record_free(answer_fields, &answer);
    return ok;
}

/* A student per job, but those of a last round that is not full share all the jobs. */
static size_t jobs_for(const struct batch *batch, size_t index)
{
    size_t width = batch->request->grading.jobs;
    size_t last_round = batch->tasks.count % width;
    return index + last_round < batch->tasks.count ? 1 : width / last_round;
}

/* Afterwards, the tasks are those of the students who still have no status. */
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
    size_t kept = 0;
    ARRAY_FOR_EACH (task, &batch->tasks)
        if (task->row->status == ROW_OPEN)
            batch->tasks.items[kept++] = *task;
    batch->tasks.count = kept;
    return true;
}

/* The first pass settles all who need no boot, so the second can share the jobs among the rest. */
static bool mark_all(struct batch *batch, struct error *error)
{
    struct assignment *assignment = batch->class.assignment;
    if (!run_tasks(batch, error))
        return false;
    if (batch->tasks.count == 0)
        return true;
    batch->class.may_boot = true;
    grading_start_servers(assignment, &batch->class.request);
    if (assignment->reference.files.count > 0 && !assignment_build_reference(assignment, error))
        return false;
    batch->followers_wait = true;
    if (!run_tasks(batch, error))
        return false;
    batch->followers_wait = false;
    return run_tasks(batch, error);
}

bool batch_run(struct assignment *assignment, const struct handins *handins,
               const struct batch_request *request, struct manifest *manifest,
               struct buffer *changes, struct error *error)
{
    OWNED_STORE store = {0};
    *manifest = manifest_create(assignment, &request->grading, handins, request->shard);
    manifest->hashes.terms = terms_hash(&request->terms, request->roster);
    manifest->has_terms = request->terms.are_set;
    manifest->deadlines = terms_describe(&request->terms, request->roster);
    if (!store_open(request->folder, manifest, &store, error))
        return false;
    request->start(request, handins);
    struct batch batch = {.request = request,
                          .class = {.assignment = assignment,
                                    .request = request->grading,
                                    .handins = handins,
                                    .folder = request->folder,
                                    .manifest = manifest,
                                    .terms = &request->terms}};
    /* A replay command then works in the student's handout, and in staff/KEY/. */
    batch.class.request.path = ".";
    ARRAY_FOR_EACH (student, &handins->students) {
        if (!shard_holds(request->shard, student->key))
            continue;
        ARRAY_PUSH(&batch.tasks, (struct task){.student = student});
        ARRAY_PUSH(&manifest->students, student_row(student));
    }
    ARRAY_FOR_EACH (task, &batch.tasks)
        task->row = &manifest->students.items[batch.total++];
    bool ok = mark_all(&batch, error) &&
              summary_write(request->folder, assignment->workspace.home, manifest, error) &&
              changes_tell(request->folder, manifest, changes, error) &&
              store_save_manifest(&store, manifest, true, error);
    free(batch.tasks.items);
    return ok || fail_within(error, "stopped; the same command goes on from here");
}
