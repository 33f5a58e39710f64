#!/usr/bin/env bats
# Correct work loses no point to a test's own set-up, and an appeal repeats the run that was graded.
# Slow

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# one_test DEMAND: a hidden test, whose seed picks 2 to 5 frames for 5 pages.
one_test() {
    mkdir -p tests/public tests/hidden
    printf '[rubric]\nformat = 1\ntitle = One\n[part only]\ntitle = Only\nhidden = 1\n' >tests/rubric.ini
    cat >tests/hidden/drawn.test <<END
[test]
about = The seed decides how much is evicted.
part = only
rule = fault-count
[machine]
frames = 2..5
[judge]
$1
[steps]
main: map A 5
main: load A A4
END
}

# verdict SUBMISSION [OPTION]...
verdict() {
    pagelab grade "$@" --tests tests --format json 2>/dev/null | jq -r '.tests[0] | "\(.status) \(.draw // 0) \(.message)"'
}

# Sets SEED to one whose first draw misses the demand.
find_mild_seed() {
    for SEED in {1..20}; do
        [[ $(verdict "$ROOT/reference" --seed "$SEED") != 'pass '[1-9]* ]] || return 0
    done
    return 1
}

# bats test_tags=long
@test "each correct variation passes the tests that it lists" {
    local patch name tests
    for patch in "$ROOT"/reference/variations/*.patch; do
        name=$(basename "$patch" .patch)
        tests=$(sed -n '/^--- /q; s/^Tests: //p' "$patch")
        make_variation "$name" "$name"
        run -0 pagelab grade "$name" --only "${tests// /,}"
    done
}

@test "a shootdown before the change replaces none after it, though no CPU uses the page between" {
    make_mutant shootdown-before-unmap mutant
    run -1 --separate-stderr pagelab grade mutant --only shootdown-clean-page --format json
    equals "$(jq -r '.tests[0].rule' <<<"$output")" stale-tlb
}

@test "a proof or limit that the reference misses too is tried on the next draw" {
    local demand
    for demand in 'prove = evictions >= 2' 'require = evictions <= 1'; do
        one_test "$demand"
        find_mild_seed
        equals "$(verdict "$ROOT/reference/alternatives/big-lock" --seed "$SEED")" \
            "$(verdict "$ROOT/reference" --seed "$SEED")"
    done
}

@test "debug runs the draw that was graded" {
    one_test 'prove = evictions = 3'
    find_mild_seed
    echo 'print boot_config.frames' >commands
    run -0 pagelab debug "$ROOT/reference" drawn --tests tests --seed "$SEED" --script commands
    contains "$output" '= 2'
}

@test "a demand that no draw meets is the staff's mistake" {
    one_test 'prove = evictions >= 9'
    run -3 pagelab grade "$ROOT/reference/alternatives/big-lock" --tests tests
    contains "$output" 'The reference fails this test'
}

@test "a demand that the reference meets on the same draw is charged" {
    one_test 'prove = writes = 0'
    sed -i 's/^frames.*/frames = 2/' tests/hidden/drawn.test
    copy_reference writer
    sed -i 's/if (!state->dirty)/if (false)/' writer/student/evict.c
    contains "$(verdict writer)" 'fail 0 The run never came'
}

@test "a race that cannot be forced on a kernel is left to a person" {
    one_test 'prove = holds >= 1'
    sed -i '$a main: thread other\nmain: tick | other: tick' tests/hidden/drawn.test
    contains "$(verdict "$ROOT/reference")" 'pass 0'
    run -3 pagelab grade "$ROOT/reference/alternatives/yield-lock" --tests tests
    contains "$output" 'a person must decide'
}

@test "an appeal uses the batch's seed, and no replay command carries it" {
    local secret=739104826
    make_mutant clock-hand-reset class/ann
    PAGELAB_SEED=$secret run -1 pagelab batch class --out out --only clock-seeded
    local stored=out/staff/ann/results.json view='[.seed, (.tests[0] | .ticks, .message)]'
    PAGELAB_SEED=5 run -1 --separate-stderr pagelab grade out/staff/ann --only clock-seeded --format json
    equals "$(jq -c "$view" <<<"$output")" "$(jq -c "$view" $stored)"
    lacks "$(jq -r '.tests[0].replay' $stored)" $secret

    echo quit >commands
    run -1 pagelab debug out/staff/ann clock-seeded --secret-seed --script commands
    contains "$output" "$(jq -r '.tests[0].message' $stored)"
    run -2 pagelab debug class/ann clock-seeded --secret-seed --script commands
    contains "$output" PAGELAB_SEED

    # A student cannot choose the seed by handing such a file in.
    cp $stored class/ann/
    PAGELAB_SEED=5 run -1 --separate-stderr pagelab grade class/ann --only clock-seeded --format json
    equals "$(jq .seed <<<"$output")" 5
}
