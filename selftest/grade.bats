# Slow
# The main job, end to end: right kernels pass, the stubs get nothing, and runs repeat exactly.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Prints the tests that did not pass, so that a failure explains itself.
has_full_marks() {
    pagelab grade "$@" --format json >results.json 2>/dev/null || true
    equals "$(jq -r '.tests[] | select(.status != "pass") | "\(.name): \(.message)"' results.json)" ''
    equals "$(jq -c '[.score, .max_score]' results.json)" '[100,100]'
}

@test "the reference has full marks on at least 80 tests" {
    has_full_marks "$ROOT/reference"
    (($(jq '.tests | length' results.json) >= 80))
}

@test "the stubs get 0, and each test names a hook that is not written" {
    run -1 --separate-stderr pagelab grade "$ROOT/skeleton" --format json
    equals "$(jq -c '[.score, .max_score]' <<<"$output")" '[0,100]'
    equals "$(jq '[.tests[].message | select(test("[a-z_]+ is not written yet") | not)] | length' <<<"$output")" 0
}

# bats test_tags=long
@test "every correct alternative has full marks" {
    local folders=("$ROOT"/reference/alternatives/*/) folder
    ((${#folders[@]} >= 3))
    for folder in "${folders[@]}"; do
        echo "$folder"
        has_full_marks "$folder"
    done
}

@test "every alternative passes a race of each kind" {
    local folder
    for folder in "$ROOT"/reference/alternatives/*/; do
        pagelab grade "$folder" --only shootdown-late-store,pin-races-eviction,fork-copy-held --jobs 1
    done
}

@test "one job and two give the same results, races and failures included" {
    make_mutant shootdown-before-unmap mutant
    for jobs in 1 2; do
        PAGELAB_CACHE=$PWD/cache-$jobs run -1 --separate-stderr pagelab grade mutant --jobs $jobs \
            --only 'shootdown-h*,clock-*,race-same-page' --seed 7 --format json
        without_seconds <<<"$output" >$jobs.json
    done
    cmp 1.json 2.json
    equals "$(jq -c '[.tests[].status] | unique | map(select(. == "fail" or . == "pass"))' 1.json)" '["fail","pass"]'
}

@test "the seed changes a hidden test's workload, and not a public one's" {
    for seed in 1 2; do
        pagelab grade "$ROOT/reference" --only 'swap-random,swap-round-trip' --seed $seed --format json >$seed.json
    done
    ticks() { jq ".tests[] | select(.suite == \"$1\") | .ticks" "$2"; }
    equals "$(ticks public 1.json)" "$(ticks public 2.json)"
    [[ $(ticks hidden 1.json) != "$(ticks hidden 2.json)" ]]
}

# Processes whose working folder lies in scratch/: Bochs and GDB.
machines() {
    find /proc/[0-9]*/cwd -maxdepth 0 -lname "$PWD/scratch/*" 2>/dev/null || true
}

start_grading() {
    mkdir scratch
    TMPDIR=$PWD/scratch env --default-signal=INT "$BUILD/pagelab" grade "$ROOT/reference" >/dev/null 2>progress 3>&- &
    grader=$!
    until grep -q pass progress && [[ -n $(machines) ]]; do
        kill -0 "$grader"
        sleep 0.05
    done
}

is_clean_soon() {
    for _ in {1..600}; do
        [[ -n $(machines)$(ls -A scratch) ]] || return 0
        sleep 0.1
    done
    return 1
}

@test "Ctrl-C leaves no process and no file" {
    local status=0
    start_grading
    kill -INT "$grader"
    wait "$grader" || status=$?
    equals "$status" 130
    equals "$(ls -A scratch)" ''
    is_clean_soon
}

@test "kill -9 leaves no process and no file" {
    start_grading
    kill -KILL "$grader"
    wait "$grader" || true
    is_clean_soon
}

@test "an emulator that fails is the grader's error, and costs no point" {
    mkdir bin
    # It tells its version, and then does not start.
    # shellcheck disable=SC2016 # the script expands it
    printf '#!/bin/sh\n[ "$1" = --help ] && exec %s --help\n' "$(type -P bochs-bin)" >bin/bochs-bin
    chmod +x bin/bochs-bin
    PAGELAB_SANDBOX_OFF=user PATH=$PWD/bin:$PATH run -3 --separate-stderr pagelab grade "$ROOT/reference" --only first-fault --format json
    equals "$(jq -r '.tests[0].status' <<<"$output")" error
}

@test "wrong usage and unreadable input end with status 2 and the cause" {
    run -2 pagelab grade nowhere
    contains "$output" nowhere
    run -2 pagelab grade "$ROOT/reference" --only nothing
    contains "$output" 'no test matches "nothing"'
    run -2 pagelab grade "$ROOT/reference" --jobs 0
    contains "$output" 'jobs must be a number'
    run -2 pagelab grade "$ROOT/reference" --colour
    contains "$output" --colour
    run -2 pagelab mark
    contains "$output" mark
}
