#!/usr/bin/env bats
# The optional parts: superpages and tagged TLBs.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

with_parts() {
    "$ROOT/scripts/with-optional-parts" "$@"
}

# grade_parts STATUS PATH OPTION...
grade_parts() {
    run "-$1" --separate-stderr with_parts "$BUILD/pagelab" grade --only 'superpage-*,tags-*' "${@:2}"
}

@test "the shipped rubric, and one that does not know them, leave both parts out" {
    cp -r "$ROOT/tests" .
    sed -i '/^\[part superpages/,$d' tests/rubric.ini
    run -0 pagelab list --tests tests
    equals "$output" "$(pagelab list)"
    lacks "$output" superpage
    lacks "$output" tagged-tlb
}

@test "the reference has full marks, and is told the faults that it saved" {
    grade_parts 0 "$ROOT/reference"
    contains "$output" 'Score: 20 of 20'
    grade_parts 0 "$ROOT/reference" --only superpage-falls-back
    contains "$output" 'Your superpages saved 3 page faults.'
}

@test "the first release's reference fails each of their tests" {
    grade_parts 1 "$BATS_TEST_DIRNAME/fixtures/release-1/reference.tar.gz" --format json
    equals "$(jq -c '[.score, .max_score, ([.tests[].status] | unique)]' <<<"$output")" '[0,20,["fail"]]'
}

@test "a kernel that flushes at every switch breaks no rule of safety, and earns nothing" {
    make_mutant switch-always-flushes work optional
    grade_parts 1 work --only 'tags-*' --format json
    equals "$(jq -c '[.score, all(.tests[]; .message | test("switches that kept"))]' <<<"$output")" '[0,true]'
}

# bats test_tags=long
@test "each mutant fails the tests that it lists, and each test is listed" {
    run -0 with_parts env JOBS=1 "$ROOT/scripts/mutants" --from "$ROOT/reference/optional" --mutants '*-*'
    contains "$output" "mutants, $(find "$ROOT/tests" -name 'superpage-*' -o -name 'tags-*' | wc -l) tests"
}

@test "a dormant entry is blamed on the line that changed its PTE" {
    make_mutant dormant-cpus-forgotten work optional
    grade_parts 1 work --only tags-dormant-eviction
    contains "$output" 'CPU 1 went back to process 1 under the tag 0, which still held a writable entry'
    contains "$output" student/frame_bits.c:
}

@test "the debugger's pte shows a page's share of a large entry" {
    printf '%s\n' 'break vm_split' continue 'pte (mapping->pages+7)' >commands
    run -0 with_parts "$BUILD/pagelab" debug "$ROOT/reference" superpage-split --script commands
    contains "$output" 'frame 7'
}

@test "steps that need superpages are refused without them, and so is a large mapping that cannot be one" {
    local machine steps cause
    mkdir -p tests/public
    printf '[part superpages]\npublic = 1\n' >tests/rubric.ini
    while IFS='|' read -r machine steps cause; do
        printf '[test]\nabout = A.\npart = superpages\nrule = progress\n[machine]\n%s\n[steps]\n%b\n' \
            "$machine" "$steps" >tests/public/a.test
        run -2 pagelab list --tests tests
        contains "$output" "$cause"
    done <<'EOF'
superpages = no|main: map A 512 large|`large` needs
superpages = yes|main: map A 511 large|`large` needs
superpages = yes|main: map A 512 large shared|`large` needs
superpages = no|main: map A 4\nmain: trim A2|`trim` needs
superpages = yes|main: map A 4\nmain: trim A0|leaves at least one page
superpages = yes|repeat: 25\nmain: map A 1\nmain: unmap A\nend:|at most 24 mappings
tags = 9|main: map A 1|tags
EOF
}
