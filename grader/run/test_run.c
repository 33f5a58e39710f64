#include "run/test_run.h"

#include "checked/findings.h"
#include "suite/steps.h"
#include "trace/opt.h"

#include <stdlib.h>
#include <string.h>

/* Writing an access down takes fewer instructions than this, and a hook may do nothing else. */
#define CHECKED_SLOWNESS 128

/* The guest sees some of these, so none may tell anything about another. */
static uint64_t derive(uint64_t seed, const char *purpose)
{
    return digest_number(DIGEST({.number = seed}, {.text = purpose}));
}

uint64_t test_run_seed(const struct test *test, uint64_t grading_seed, uint32_t draw)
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

bool test_run_prepare(struct test_run *run, const struct provided *provided,
                      const struct kernel *kernel, const struct test *test,
                      const struct machine_settings *settings, uint64_t seed, struct error *error)
{
    struct boot_config boot = draw_boot(settings, seed);
    ARRAY_FOR_EACH (demand, &test->demands)
        boot.refill_tlbs |= demand->is_proof && fact_is_about_tlbs(demand->fact);
    *run = (struct test_run){
        .job = {.provided = provided,
                .kernel = kernel,
                .boot = boot,
                .file_seed = derive(seed, "file")},
        .settings = {.cpus = boot.cpus,
                     .superpages = boot.superpages,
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
        ok =
            program_build(provided, test->program_name, test->program_source, &run->program, error);
    } else {
        run->program = format_string("%s/steps.elf", provided->folder);
        run->job.plan = &run->plan;
        ok = plan_compile(test, settings, derive(seed, "steps"), &run->plan, error);
    }
    run->job.program = run->program;
    return ok;
}

bool test_run_add_checks(struct test_run *run, const struct test *test, struct error *error)
{
    bool ok = check_program_make(&test->scripts, &run->job.checks, error);
    run->settings.cues = run->job.checks.cues;
    run->settings.rules_off = test->rules_off;
    return ok;
}

void test_run_make_checked(struct test_run *run, const struct checking *checking)
{
    run->job.boot.checked = CHECKED_ON | checking->open_arrays;
    memcpy(run->job.boot.hold_at, checking->hold_at, sizeof checking->hold_at);
    run->settings.slowness = checking->only_explains ? 1 : CHECKED_SLOWNESS;
    run->is_ranked = false;
    if (checking->hold_at[0] != 0)
        return; /* its races are known */
    run->compiled.job = &run->job;
    run->analysis = analysis_create((struct declarations){&run->compiled, compiled_is_volatile});
    run->job.journal = analysis_reader(run->analysis);
}

void test_run_new_judge(struct test_run *run)
{
    judge_free(run->judge);
    run->judge = judge_create(&run->settings);
    run->job.observer = judge_observer(run->judge);
    run->job.prompter = judge_prompter(run->judge);
    run->job.judged = judge_outcome(run->judge);
}

bool test_run_perform(struct test_run *run, struct outcome *outcome, struct error *error)
{
    const struct race_schedule *race = &run->job.boot.race;
    test_run_new_judge(run);
    if (!machine_run(&run->job, judge_outcome(run->judge), error))
        return false;
    *outcome = TAKE(*judge_outcome(run->judge));
    if (outcome->facts[FACT_HOLDS] + race->answer_ticks + race->disk_ticks == 0)
        free(TAKE(outcome->schedule));
    if (run->is_ranked)
        outcome->opt_faults =
            opt_run(run->plan.references.items, run->plan.references.count, outcome->frames, NULL)
                .faults;
    return run->analysis == NULL ||
           findings_make(analysis_finish(run->analysis), &run->compiled, outcome, error);
}

void test_run_free(struct test_run *run)
{
    judge_free(run->judge);
    analysis_free(run->analysis);
    compiled_free(&run->compiled);
    plan_free(&run->plan);
    buffer_free(&run->job.checks.text);
    free(run->program);
    *run = (struct test_run){0};
}
