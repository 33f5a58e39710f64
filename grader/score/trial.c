#include "score/trial.h"

#include "suite/opt.h"

#include <stdlib.h>
#include <string.h>

/* The guest sees some of these, so none may tell anything about another. */
static uint64_t derive(uint64_t seed, const char *purpose)
{
    struct hasher hasher = hasher_start();
    hasher_add_number(&hasher, seed);
    hasher_add_text(&hasher, purpose);
    struct digest digest = hasher_finish(&hasher);
    return digest_number(&digest);
}

uint64_t trial_seed(const struct test *test, uint64_t grading_seed, uint32_t draw)
{
    uint64_t seed = test_seed(test, grading_seed);
    while (draw-- > 0)
        seed = derive(seed, "next draw");
    return seed;
}

static struct boot_config draw_boot(const struct machine_settings *settings, uint64_t seed)
{
    struct boot_config boot = settings->boot;
    boot.seed = derive(seed, "guest");
    boot.race.seed = derive(seed, "races");
    if (settings->most_frames > boot.frames)
        boot.frames +=
            (uint32_t)(derive(seed, "frames") % (settings->most_frames - boot.frames + 1));
    return boot;
}

bool trial_prepare(struct trial *trial, const struct provided *provided,
                   const struct kernel *kernel, const struct test *test,
                   const struct machine_settings *settings, uint64_t seed, struct error *error)
{
    struct boot_config boot = draw_boot(settings, seed);
    ARRAY_FOR_EACH (demand, &test->demands)
        boot.refill_tlbs |= demand->is_proof && fact_is_about_tlbs(demand->fact);
    *trial = (struct trial){
        .job = {.provided = provided,
                .kernel = kernel,
                .boot = boot,
                .file_seed = derive(seed, "file")},
        .settings = {.cpus = boot.cpus,
                     .frames = boot.frames,
                     .swap_slots = boot.swap_slots,
                     .victims = test->victims,
                     .forbid_needless_writes = test->forbid_needless_writes,
                     .tick_budget = test->tick_budget,
                     .event_budget = test->event_budget},
        .is_ranked = test->is_ranked,
    };
    bool ok;
    if (test->program_source != NULL) {
        ok = program_build(provided, test->program_name, test->program_source, &trial->program,
                           error);
    } else {
        trial->program = format_string("%s/steps.elf", provided->folder);
        trial->job.plan = &trial->plan;
        ok = plan_compile(test, settings, derive(seed, "steps"), &trial->plan, error);
    }
    trial->job.program = trial->program;
    return ok;
}

static struct culprit find_culprit(void *judge)
{
    const struct finding *finding = judge_finding(judge);
    return (struct culprit){finding->rule != RULE_NONE, finding->where, finding->thread,
                            finding->cpu};
}

void trial_seat_judge(struct trial *trial)
{
    if (trial->judge != NULL)
        judge_free(trial->judge);
    trial->judge = judge_create(&trial->settings);
    trial->job.observer = judge_observer(trial->judge);
    trial->job.culprit = find_culprit;
    trial->job.context = trial->judge;
}

static void add_paging(json_t *observation, const struct finding *finding)
{
    json_t *facts = json_object();
    json_t *references = json_array();
    json_t *faults = json_array();
    for (size_t fact = 0; fact < FACT_COUNT; fact++)
        json_set_count(facts, fact_names[fact], finding->facts[fact]);
    ARRAY_FOR_EACH (reference, &finding->references)
        json_array_append_new(
            references, json_sprintf("%s%s", reference->page, reference->is_store ? " w" : ""));
    ARRAY_FOR_EACH (fault, &finding->faults)
        json_array_append_new(faults, json_pack("{si ss ss si}", "reference", (int)fault->reference,
                                                "page", fault->page, "victim", fault->victim,
                                                "frame", (int)fault->frame));
    json_object_set_new(observation, "facts", facts);
    json_object_set_new(observation, "references", references);
    json_object_set_new(observation, "faults", faults);
}

static void add_violation(json_t *observation, const struct finding *finding,
                          const struct machine_output *output)
{
    json_t *backtrace = json_array();
    json_t *timeline = json_array();
    for (size_t i = 0; i < output->backtrace.count; i++)
        json_array_append_new(backtrace, json_string(output->backtrace.items[i]));
    ARRAY_FOR_EACH (entry, &finding->timeline)
        json_array_append_new(timeline, json_pack("{sI si ss sb}", "tick", (json_int_t)entry->tick,
                                                  "cpu", (int)entry->cpu, "text", entry->text,
                                                  "culprit", entry->is_culprit));
    json_set_text(observation, "rule", "%s", rule_names[finding->rule]);
    json_set_text(observation, "message", "%s", finding->message);
    json_set_text(observation, "unwritten", "%s", finding->unwritten);
    json_set_count(observation, "line", finding->line);
    json_object_set_new(observation, "backtrace", backtrace);
    json_object_set_new(observation, "timeline", timeline);
}

static json_t *observe(const struct trial *trial, const struct machine_output *output)
{
    const struct finding *finding = judge_finding(trial->judge);
    const struct race_schedule *race = &trial->job.boot.race;
    json_t *observation = json_object();
    add_violation(observation, finding, output);
    add_paging(observation, finding);
    json_set_count(observation, "frames", trial->settings.frames);
    json_set_count(observation, "ticks", finding->ticks);
    if (finding->facts[FACT_HOLDS] + race->answer_ticks + race->disk_ticks > 0)
        json_set_text(observation, "schedule", "%s", buffer_text(&output->schedule));
    json_object_set_new(observation, "console",
                        json_clean_string(buffer_text(&output->console), output->console.size));
    json_object_set_new(observation, "was_forked", json_boolean(output->was_forked));
    json_object_set_new(observation, "gdb_goes_on", json_boolean(output->gdb_goes_on));
    if (trial->is_ranked)
        json_set_count(observation, "opt_faults",
                       opt_run(trial->plan.references.items, trial->plan.references.count,
                               trial->settings.frames, NULL)
                           .faults);
    return observation;
}

json_t *trial_run(struct trial *trial, struct error *error)
{
    struct machine_output output = {0};
    trial_seat_judge(trial);
    json_t *observation = machine_run(&trial->job, &output, error) ? observe(trial, &output) : NULL;
    machine_output_free(&output);
    return observation;
}

void trial_free(struct trial *trial)
{
    if (trial->judge != NULL)
        judge_free(trial->judge);
    plan_free(&trial->plan);
    free(trial->program);
    *trial = (struct trial){0};
}
