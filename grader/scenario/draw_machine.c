#include "scenario/draw_machine.h"

#include "scenario/dice.h"
#include "suite/test_file.h"

#include <stdio.h>

#define BIT(name) (1U << TRAIT_##name)

/*
 * A paged program cannot go on after an error in its own code or stack. It also keeps to FIFO and
 * raises no tick, since an A bit that is cleared under running code is beyond what the judge
 * models.
 */
#define CAUSES_OF_ERRORS (BIT(ERRORS) | BIT(PIN) | BIT(READ) | BIT(QUOTAS))

/* ASSIGNMENT.md promises that superpages meet none of these. */
#define NOT_WITH_SUPERPAGES (BIT(TICKS) | BIT(DAEMON) | BIT(QUOTAS) | BIT(PAGED_PROGRAM))

static uint32_t draw_any_traits(uint32_t allowed, uint64_t *dice)
{
    static const uint32_t percents[TRAIT_COUNT] = {
        [TRAIT_THREADS] = 65, [TRAIT_ERRORS] = 40,       [TRAIT_LARGE] = 3,
        [TRAIT_TICKS] = 40,   [TRAIT_PAGED_PROGRAM] = 2, [TRAIT_PIN] = 35,
        [TRAIT_READ] = 30,    [TRAIT_FORK] = 55,         [TRAIT_SHARED_MAPPING] = 40,
        [TRAIT_DAEMON] = 25,  [TRAIT_QUOTAS] = 20,       [TRAIT_SUPERPAGES] = 4,
        [TRAIT_TAGS] = 25};
    uint32_t traits = 0;
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        traits |= (uint32_t)chance(dice, percents[trait]) << trait & allowed;
    if (HAS(traits, SUPERPAGES))
        traits &= ~(NOT_WITH_SUPERPAGES | BIT(LARGE));
    if (HAS(traits, PAGED_PROGRAM))
        traits &= ~(CAUSES_OF_ERRORS | BIT(LARGE) | BIT(TICKS) | BIT(DAEMON));
    if (HAS(traits, DAEMON) || HAS(traits, QUOTAS))
        traits |= allowed & BIT(TICKS);
    if (!HAS(traits, FORK))
        traits |= allowed & BIT(THREADS);
    return traits;
}

uint32_t draw_traits(const struct generation *generation, uint64_t *dice)
{
    uint32_t wanted = generation->wanted & generation->allowed;
    for (;;) {
        uint32_t traits = draw_any_traits(generation->allowed, dice);
        if (wanted == 0 || (traits & wanted) != 0)
            return traits;
    }
}

static uint32_t draw_frames(uint32_t traits, uint64_t *dice)
{
    if (HAS(traits, SUPERPAGES))
        return ONE_OF(dice, 511, 512, 512, 513, 515, 520, 1024);
    if (HAS(traits, LARGE)) /* around the sizes of words and of narrow counters */
        return chance(dice, 5) ? FRAME_MAX
                               : ONE_OF(dice, 32, 32, 64, 64, 128, 256) + between(dice, 0, 3);
    if (HAS(traits, PAGED_PROGRAM))
        return between(dice, 12, 20);
    return ONE_OF(dice, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8);
}

static void draw_quotas(struct boot_config *boot, uint32_t traits, uint64_t *dice)
{
    boot->allocation = between(dice, ALLOCATION_EQUAL, ALLOCATION_PRIORITY);
    if (!HAS(traits, TICKS) || chance(dice, 45))
        return;
    boot->allocation = ALLOCATION_FAULT_FREQUENCY;
    boot->initial_quota = between(dice, 1, boot->frames);
    boot->faults_low = between(dice, 0, 2);
    boot->faults_high = boot->faults_low + between(dice, 0, 1);
    boot->load_control = chance(dice, 60);
}

static void draw_delays(struct race_schedule *race, uint64_t *dice)
{
    race->answer_ticks = ONE_OF(dice, 0, 0, 3000);
    race->disk_ticks = ONE_OF(dice, 0, 0, 0, 8000);
    if (chance(dice, 12)) {
        race->hold_percent = ONE_OF(dice, 10, 30);
        race->hold_ticks = ONE_OF(dice, 2000, 8000);
    }
}

struct machine_settings draw_machine(uint32_t traits, const char *policy, uint64_t *dice)
{
    struct machine_settings machine = test_defaults().machine;
    struct boot_config *boot = &machine.boot;
    machine.seed = between(dice, 1, UINT32_MAX - 1);
    if (!HAS(traits, SUPERPAGES) && !HAS(traits, PAGED_PROGRAM))
        snprintf(boot->policy, sizeof boot->policy, "%s", policy);
    boot->cpus = ONE_OF(dice, 2, 2, 3, 3, 4);
    boot->frames = draw_frames(traits, dice);
    boot->paged_program = HAS(traits, PAGED_PROGRAM);
    boot->superpages = HAS(traits, SUPERPAGES);
    boot->tags = HAS(traits, TAGS) ? ONE_OF(dice, 2, 2, 3, TAG_MAX) : 0;
    boot->refill_tlbs = chance(dice, 40);
    if (HAS(traits, LARGE) || HAS(traits, SUPERPAGES))
        boot->swap_slots = SLOT_MAX;
    if (HAS(traits, ERRORS) && chance(dice, 35))
        boot->swap_slots = HAS(traits, LARGE) ? ONE_OF(dice, 32, 64, 128) + between(dice, 0, 1)
                                              : between(dice, 0, 5);
    if (HAS(traits, TICKS)) {
        machine.tick_every = HAS(traits, LARGE) ? 0 : ONE_OF(dice, 0, 0, 1, 2, 4);
        boot->tau = ONE_OF(dice, 1, 2, 4);
        boot->start_time = chance(dice, 10) ? ONE_OF(dice, 254, 65534, UINT32_MAX - 1) : 0;
    }
    if (HAS(traits, DAEMON)) {
        boot->clean_low = between(dice, 1, boot->frames);
        boot->clean_high = between(dice, boot->clean_low, boot->frames);
    }
    if (HAS(traits, QUOTAS))
        draw_quotas(boot, traits, dice);
    draw_delays(&boot->race, dice);
    return machine;
}
