#!/usr/bin/env bats
# The checked build: what it charges, what it notes, and what it leaves alone.
# Slow
# shellcheck disable=SC2016 # $names in single quotes are GDB's

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

make_noted() {
    copy_reference work
    patch --silent -d work -p1 <"$ROOT/reference/noted/$1.patch"
}

# grade STATUS TESTS [OPTION...]
grade() {
    run "-$1" --separate-stderr pagelab grade work --only "$2" --jobs 1 --format json "${@:3}"
}

is() {
    equals "$(jq -r "$1" <<<"$output" | xargs -d '\n')" "$2"
}

# guard_counter DECLARATIONS ENTER LEAVE: each fault counts between the two, outside the pager's lock.
guard_counter() {
    copy_reference work
    sed -i 's/\bvm_fault\b/inner_fault/' work/student/fault.c
    cat >work/student/count.c <<EOF
#include "pager.h"
enum vm_result inner_fault(struct virtual_page *user, bool is_write);
static unsigned count;
$1
enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    $2
    count++;
    $3
    return inner_fault(user, is_write);
}
EOF
}

# bats test_tags=long
@test "each bug of reference/noted gets its note at its line" {
    run -0 "$ROOT/scripts/noted" "$BUILD/pagelab" 1
    ((${#lines[@]} >= 12))
}

@test "a race names the variable, both lines and the locks, costs nothing, and repeats exactly" {
    make_noted clean-outside-lock
    grade 0 busy-threads
    is '.score == .max_score' true
    [[ $(jq -r '.notes[0].message' <<<"$output") =~ on\ states\[[0-9]+\]\.dirty\..*evict\.c:20.*holding\ no\ lock.*student/.*holding\ pager_lock\. ]]
    first=$(without_seconds <<<"$output")
    grade 0 busy-threads
    equals "$(without_seconds <<<"$output")" "$first"
}

@test "locks that are built of atomics order threads, and without one the same code races" {
    guard_counter '' '' ''
    grade 0 busy-threads
    is '[.notes[] | "\(.kind) \(.file):\(.line)"] | unique[]' 'race student/count.c:8'
    guard_counter 'static int word;' 'while (__sync_lock_test_and_set(&word, 1)) thread_yield();' 'word = 0;'
    grade 0 busy-threads
    is '.notes | length' 0
    guard_counter '#include <stdatomic.h>
static atomic_uint next, serving;' 'for (unsigned own = next++; serving != own;) thread_yield();' 'serving++;'
    grade 0 busy-threads
    is '.notes | length' 0
}

@test "a race that is made to bite costs points, and debug replays that run" {
    guard_counter 'static _Atomic unsigned all;' 'unsigned before = all;' \
        'all++; if (count < before) panic("a count was lost");'
    grade 1 busy-threads
    contains "$(jq -r '.tests[0].message' <<<"$output")" 'a count was lost'
    contains "$output" 'when a CPU was held within a data race'
    tick=$(jq '.tests[0].ticks' <<<"$output")
    echo 'print $tick' >commands
    run -1 pagelab debug work busy-threads --script commands
    contains "$output" "is broken at cycle $tick: The kernel panicked: a count was lost"
}

@test "a bad index is the cause at its line, also where the test had failed for something else" {
    copy_reference work
    sed -i 's/loaded_at\[FRAME_MAX\]/loaded_at[2]/; s/++loads/--loads/' work/student/fifo.c
    grade 1 fifo-textbook,fifo-seeded
    is '[.tests[] | .rule, .location, .checked] | unique[]' 'true progress student/fifo.c:9 in loaded'
    contains "$output" "the index 2 is out of bounds for an array 'uint64_t [2]'"
}

@test "a deadlock names each thread, its lock, the holder and where that was taken" {
    guard_counter 'static struct mutex locks[2];' \
        'static _Atomic int turn, held; int own = turn++ % 2; mutex_acquire(&locks[own]); for (held++; held < 2;) thread_yield();' \
        'mutex_acquire(&locks[!own]);'
    mkdir -p tests/public
    printf '[part all]\npublic = 1\n' >tests/rubric.ini
    printf '%s\n' '[test]' 'about = Two faults.' 'part = all' 'rule = progress' '[steps]' 'main: map A 2' \
        'main: thread other' 'main: load A0 &' 'other: load A1' >tests/public/two.test
    grade 1 two --tests tests
    contains "$output" 'thread main at student/count.c:9 in vm_fault for the lock locks[1], held by thread other since student/count.c:7'
    contains "$output" 'thread other at student/count.c:9 in vm_fault for the lock locks[0], held by thread main since student/count.c:7'
}

@test "a rubric can charge for notes, once for each kind" {
    make_noted workers-outside-lock
    echo 'static int unused;' >>work/student/fifo.c
    cp -r "$ROOT/tests" .
    grade 0 'busy-threads,fifo-textbook' --tests tests
    whole=$(jq .score <<<"$output")
    sed -i '/^\[rubric\]/a Note penalty: 0,25' tests/rubric.ini
    grade 1 'busy-threads,fifo-textbook' --tests tests
    is ".penalty, ($whole - .score | . * 100 | round)" '0.25 25'
    sed -i '/^\[rubric\]/a charged-notes = race, Warning' tests/rubric.ini
    run -1 pagelab grade work --only 'busy-threads,fifo-textbook' --tests tests
    contains "$output" 'which has cost 0.5 points'
    contains "$output" "Score: $(jq -n "($whole - 0.5) * 100 | round / 100") of"
}

@test "a student sees no name, line or number of a note that only a hidden test led to" {
    make_noted hash-overflows
    grade 0 large-keys --audience student
    is '.notes[] | .kind, .file, .line' 'undefined  0'
    lacks "$output" 16777619
}

# bats test_tags=long
@test "a submission that only the checks make too large keeps its points, with a warning" {
    copy_reference work
    printf 'int word; void many(void) {\n%s\n}\nchar padding[650000];\n' "$(yes 'word++;' | head -6000)" \
        >work/student/large.c
    grade 0 fifo-textbook
    contains "$output" 'The checked build does not compile or link'
}
