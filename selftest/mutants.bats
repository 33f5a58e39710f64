#!/usr/bin/env bats
# Every one-bug kernel loses points under its rule, and the matrix notices one that does not.
# Slow

load helpers

mutants() {
    JOBS=1 "$ROOT/scripts/mutants" "$@"
}

# with_header SCRIPT: a folder with one mutant, whose header sed has edited.
with_header() {
    sed "$1" "$ROOT/reference/mutants/frame-not-zeroed.patch" >"$BATS_TEST_TMPDIR/edited.patch"
}

# bats test_tags=long
@test "each mutant fails every test that it lists under its rule, and every test is listed by a mutant" {
    local patches=("$ROOT"/reference/mutants/*.patch)
    run -0 mutants --tests listed
    contains "$output" "${#patches[@]} mutants"
    equals "$(grep -cE '^[a-z0-9-]+ +#[# ]* [a-z-]+$' <<<"$output")" "${#patches[@]}"
    ((${#patches[@]} >= 60))
}

@test "the first mutant of each rule fails the first test that it lists" {
    local names
    names=$(cd "$ROOT/reference/mutants" && grep '^Rule: ' ./*.patch | sort -t: -k3 -su | sed 's|^./||; s/\.patch:.*//' | paste -sd,)
    run -0 mutants --mutants "$names" --tests first
    equals "$(grep -cE '^[a-z0-9-]+ +#[# ]* [a-z-]+$' <<<"$output")" "$(tr , '\n' <<<"$names" | wc -l)"
}

@test "every rule that a bug can break is declared by a mutant" {
    equals "$(sed -n 's/^Rule: //p' "$ROOT"/reference/mutants/*.patch | sort -u)" \
        "$({ echo build && sed -n 's/^rule = //p' "$ROOT"/tests/*/*.test; } | sort -u)"
}

@test "make mutants prints a row for each mutant and a column for each test" {
    run -0 make -s -C "$ROOT" -o "$BUILD/pagelab" BUILD="$BUILD" mutants \
        MUTANTS=frame-not-zeroed,clock-hand-reset TESTS=first-fault,clock-textbook
    contains "$output" "clock-hand-reset  .#  fault-count"
    contains "$output" "frame-not-zeroed  #.  zeroed-frame"
}

@test "a mutant that fails under another rule has escaped" {
    with_header 's/^Rule:.*/Rule: stale-tlb/; s/^Tests:.*/Tests: first-fault/'
    run -1 mutants --from "$BATS_TEST_TMPDIR" --mutants edited
    contains "$output" "edited must fail first-fault under stale-tlb, but on seed 1: fail, zeroed-frame"
}

@test "a mutant that passes has escaped, and a test that catches nothing is named" {
    sed 's/^Tests:.*/Tests: first-fault/' "$ROOT/reference/mutants/pins-ignored.patch" \
        >"$BATS_TEST_TMPDIR/harmless.patch"
    run -1 mutants --from "$BATS_TEST_TMPDIR"
    contains "$output" "harmless must fail first-fault under pinned-page, but on seed 1: it passes"
    contains "$output" "first-fault catches nothing"
    contains "$output" "no mutant lists the test pin-stays"
}

@test "the whole matrix names mutants that one test catches, and tests with no catch of their own" {
    local cell='{mutant: "m", seed: 1, rule: "r"}'
    run -0 jq -rs --arg claims 'm r a' --arg list $'a\nb' --arg mutants '*' --arg tests '*' \
        -f "$ROOT/scripts/mutants.jq" < <(jq -n "$cell + ({test: \"a\", status: \"fail\"}, {test: \"b\", status: \"pass\"})")
    contains "$output" 'only a catches m'
    contains "$output" 'b catches nothing of its own'
    lacks "$output" 'a catches nothing'
}

@test "the spread of scores names a mutant that is free, and a policy's that is too dear" {
    run -0 jq -rs --arg outside $'dear\n' -f "$ROOT/scripts/mutant-scores.jq" \
        < <(jq -n '{seed: 1} + ({mutant: "free", score: 100}, {mutant: "dear", score: 59})')
    contains "$output" 'FAILED: free loses nothing'
    contains "$output" 'FAILED: dear leaves the pager alone, and scores 59'
    contains "$output" '0 to under 60: 1'
}

@test "a broken patch or request is refused with its cause" {
    with_header 's/^Tests:.*/Tests: no-such-test/'
    run -2 mutants --from "$BATS_TEST_TMPDIR"
    contains "$output" "lists no-such-test, which is not a test"
    with_header '/^Rule:/d'
    run -2 mutants --from "$BATS_TEST_TMPDIR"
    contains "$output" "must begin with the lines"
    with_header 's/^-    frame_zero/-    other_call/'
    run -2 mutants --from "$BATS_TEST_TMPDIR"
    contains "$output" "does not apply"
    run -2 mutants --mutants nothing
    contains "$output" 'matches "nothing"'
    run -2 mutants --mutants pins-ignored --tests nothing
    contains "$output" 'no test matches "nothing"'
    run -2 mutants --seeds many
    contains "$output" "seeds are numbers"
}
