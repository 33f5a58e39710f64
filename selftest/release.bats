#!/usr/bin/env bats
# What the first release wrote or shipped keeps working. Never edit or rewrite its fixtures.

load helpers

RELEASE=$BATS_TEST_DIRNAME/fixtures/release-1

# grade_release OPTION...: grades that release's reference.
grade_release() {
    pagelab grade "$RELEASE/reference.tar.gz" --format json "$@" 2>/dev/null
}

marks() {
    jq -c '.score, .max_score, (.parts[], .tests[] | [.name, .status, .score, .max_score])' "$@"
}

# Each field of a report, with its type.
fields() {
    jq -r 'paths(scalars) as $path | "\($path | map(strings) | join(".")) \(getpath($path) | type)"' \
        "$@" | sort -u
}

@test "the first release's rubric and tests give its reference the stored marks, in the same fields" {
    run -0 grade_release --tests "$RELEASE/tests"
    equals "$(marks <<<"$output")" "$(marks "$RELEASE/results.json")"
    equals "$(comm -23 <(fields "$RELEASE/results.json") <(fields <<<"$output"))" ""
}

@test "the first handout's recorded results stand in for the reference" {
    local home=$BATS_TEST_TMPDIR/home names
    mkdir -p "$home/build" "$BUILD/cache"
    cp -r "$ROOT"/{skeleton,grader} "$RELEASE/tests" "$home/"
    ln -s "$BUILD/cache" "$home/build/cache"
    names=$(basename -s .json "$RELEASE"/tests/expected/*.json | paste -sd,)
    PAGELAB_HOME=$home run -0 grade_release --only "$names"
    equals "$(jq -r '.tests[] | select(.status == "pass") | .name' <<<"$output" | sort | paste -sd,)" "$names"
    rm -r "$home/tests/expected"
    PAGELAB_HOME=$home run -2 grade_release --only "$names"
}

@test "the first release's reference has full marks on a test of each of today's parts" {
    local names=swap-random,shootdown-late-store,wsclock-seeded,pin-races-eviction
    names+=,fork-copy-shootdown,daemon-late-store,allocation-priority,race-copy-on-write,own-loop
    run -0 grade_release --only "$names"
    equals "$(jq -c '[.score == .max_score, (.parts | length)]' <<<"$output")" '[true,9]'
}

@test "a solution may keep its own use of a name that the kernel has exported since" {
    local name
    tar -xzf "$RELEASE/reference.tar.gz" -C "$BATS_TEST_TMPDIR"
    for name in large_map large_unmap frame_allocate_large pte_map_like tag_count tlb_flush_tag \
        tlb_switch vm_fault_large vm_split; do
        echo "int $name = 1;"
    done >"$(find "$BATS_TEST_TMPDIR" -name student)/names.c"
    run -0 pagelab grade "$BATS_TEST_TMPDIR" --only shootdown-evict,busy-threads
}
