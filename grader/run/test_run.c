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

uint64_t run_spec_seed(const struct run_spec *spec)
{
    uint64_t seed = spec->test->machine.seed != 0 ? spec->test->machine.seed : spec->seed;
    for (uint32_t draw = 0; draw < spec->key.draw; draw++)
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

static void make_checked(struct test_run *run, const struct run_key *key)
{
    run->job.boot.checked = CHECKED_ON | key->open_arrays;
    for (size_t i = 0; i < HOLD_AT_MAX; i++)
        run->job.boot.hold_at[i] = (uint32_t)key->hold_at[i];
    run->settings.slowness = key->only_explains ? 1 : CHECKED_SLOWNESS;
    run->is_ranked = false;
    if (key->hold_at[0] != 0)
        return; /* its races are known */
    run->debug_info = (struct debug_info){run->job.provided->workspace, .kernel = run->job.kernel};
    run->analysis = analysis_create(&run->debug_info);
    run->job.journal = analysis_reader(run->analysis);
}

static bool add_scripts(struct test_run *run, const struct test *test, struct error *error)
{
    bool ok = script_program_make(&test->scripts, &run->job.scripts, error);
    run->settings.triggers = run->job.scripts.triggers;
    run->settings.rules_off = test->rules_off;
    return ok;
}

bool test_run_prepare(struct test_run *run, const struct provided *provided,
                      const struct run_spec *spec, struct error *error)
{
    const struct test *test = spec->test;
    enum role role = spec->key.role;
    const struct machine_settings *settings =
        role == ROLE_BASELINE ? &test->baseline : &test->machine;
    uint64_t seed = run_spec_seed(spec);
    struct boot_config boot = draw_boot(settings, seed);
    ARRAY_FOR_EACH (demand, &test->demands)
        boot.refill_tlbs |= demand->is_proof && fact_is_about_tlbs(demand->fact);
    *run = (struct test_run){
        .job = {.provided = provided,
                .kernel = spec->kernel,
                .boot = boot,
                .is_covered = role == ROLE_COVERED,
                .file_seed = derive(seed, "file")},
        .settings = {.cpus = boot.cpus,
                     .superpages = boot.superpages,
                     .has_quotas = boot.allocation != ALLOCATION_GLOBAL,
                     .justifies_errors = test->justifies_errors,
                     .frames = boot.frames,
                     .swap_slots = boot.swap_slots,
                     .victims = test->victims,
                     .forbid_needless_writes = test->forbid_needless_writes,
                     .about = spec->key.excuses_waste ? test->rule : RULE_NONE,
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
    if (role == ROLE_CHECKED)
        make_checked(run, &spec->key);
    /* Scripts are for a submission: the reference only gives a yardstick. */
    return ok && ((role != ROLE_OWN && role != ROLE_MIXED) || add_scripts(run, test, error));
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
           findings_make(analysis_finish(run->analysis), &run->debug_info, outcome, error);
}

void test_run_free(struct test_run *run)
{
    judge_free(run->judge);
    analysis_free(run->analysis);
    debug_info_free(&run->debug_info);
    plan_free(&run->plan);
    buffer_free(&run->job.scripts.text);
    free(run->program);
    *run = (struct test_run){0};
}

bool bench_run(struct bench *bench, const struct run_spec *spec, struct outcome *outcome,
               struct error *error)
{
    OWNED_TEST_RUN run = {0};
    bool ok = test_run_prepare(&run, bench->provided, spec, error);
    run.job.gdb = bench->has_lost_gdb ? NULL : bench->gdb;
    run.job.servers = bench->servers;
    ok = ok && test_run_perform(&run, outcome, error);
    bench->has_lost_gdb |= bench->gdb != NULL && !outcome->gdb_goes_on;
    return ok;
}
