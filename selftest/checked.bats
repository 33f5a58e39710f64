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
    contains "$output" 'when a CPU was held within what looked like a data race'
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

# make_checked_test [SETTING]: tests/ with one short test of the pager.
make_checked_test() {
    mkdir -p tests/public
    printf '[part all]\npublic = 1\n' >tests/rubric.ini
    printf '%s\n' '[test]' 'about = Two faults.' 'part = all' 'rule = progress' '[judge]' 'checked = yes' \
        "$@" '[steps]' 'main: map A 2' 'main: load A' >tests/public/first-checked.test
}

# Makes tests/, in which each kind of note costs points.
charge_all_notes() {
    cp -r "$ROOT/tests" .
    sed -i '/^\[rubric\]/a note-penalty = 0.1\ncharged-notes = race undefined lock-order warning' tests/rubric.ini
}

@test "a submission that only the checks make too large keeps its points, with a note" {
    copy_reference work
    charge_all_notes
    echo 'char padding[784 * 1024];' >work/student/large.c
    grade 0 fifo-textbook --tests tests
    is '.score == .max_score, .notes[].kind' 'true unchecked'
    contains "$output" 'The checked build does not compile or link'
}

@test "a kernel that runs out of stack or time only with the checks keeps its points" {
    make_checked_test
    # With the checks, gcc keeps each value on the stack across the call that reports the next.
    guard_counter 'static volatile int v;
static int flat(int n) { if (n > 0) { v = v + v * (v + v * (v + v * (v + v))); flat(n - 1); } return 0; }' 'flat(700);' ''
    grade 0 first-checked --tests tests
    contains "$output" 'The checked build ran out of stack or time'

    guard_counter 'static int sum;' 'for (int i = 0; i < 100000; i++) sum = i;' ''
    make_checked_test 'event-budget = 150'
    grade 0 first-checked --tests tests
    contains "$output" 'The checked build ran out of stack or time'
}

@test "only compiled code withholds the notes of races, and races are forced all the same" {
    guard_counter '/* The lecture used asm("lock xchg"). */' 'asm volatile("lock orl $0, (%rsp)");' ''
    grade 0 busy-threads
    is '[.notes[].kind] | unique[]' race

    swap='static int word; static int swap(int v) { asm volatile("xc" "hg %0, %1" : "+r"(v), "+m"(word) :: "memory"); return v; }'
    guard_counter "$swap" 'while (swap(1)) thread_yield();' 'swap(0);'
    grade 0 busy-threads
    is '.notes[].kind' unchecked
    contains "$output" 'Notes of data races are withheld'

    guard_counter "$swap static _Atomic unsigned all;" 'swap(0); unsigned before = all;' \
        'all++; if (count < before) panic("a count was lost");'
    grade 1 busy-threads
    contains "$output" 'a count was lost'
}

@test "each kind of volatile access orders threads, and a plain member beside one still races" {
    # Threads take turns by a ticket, which one volatile store hands on.
    guard_counter 'typedef volatile unsigned shared_t; static _Atomic unsigned next;
static struct { int plain; struct { shared_t other : 11, serving : 20; } inner[3]; } turns[2];' \
        'for (unsigned own = next++; turns[1].inner[2].serving != own;) thread_yield();' \
        'turns[1].inner[2].serving++; turns[1].plain++;'
    grade 0 busy-threads
    is '[.notes[].message | capture("race on (?<name>[^ ]*)").name] | unique[]' 'turns[1].plain.'
    guard_counter 'static _Atomic unsigned next; static struct __attribute__((packed)) { char c; volatile unsigned serving; } turn;' \
        'for (unsigned own = next++; turn.serving != own;) thread_yield();' 'turn.serving++;'
    grade 0 busy-threads
    is '.notes | length' 0
    guard_counter 'static _Atomic unsigned next; static volatile union { uint64_t both; uint32_t half[2]; } turn;' \
        'for (unsigned own = next++; turn.both >> 32 != own;) thread_yield();' 'turn.half[1]++;'
    grade 0 busy-threads
    is '.notes | length' 0
}

@test "a last member of length 0 or 1 is an open array, and other arrays keep their bounds" {
    make_checked_test
    for length in 0 1; do
        guard_counter "struct bag { int size; int items[$length]; }; static int pool[8];" \
            '((struct bag *)pool)->items[count % 7] = 1;' ''
        grade 0 first-checked --tests tests
        is '.notes | length' 0
    done
    echo 'struct row { int cells[2]; }; void fill(struct row *row, int i) { row->cells[i] = 0; }' >>work/student/count.c
    sed -i 's/count++;/& void fill(); fill(pool, 2);/' work/student/count.c
    grade 1 first-checked --tests tests
    contains "$output" "the index 2 is out of bounds for an array 'int [2]'"
    guard_counter 'static struct { int items[1]; int rest[8]; } bag;' 'bag.items[count % 7] = 1;' ''
    grade 1 first-checked --tests tests
    contains "$output" "the index 1 is out of bounds for an array 'int [1]'"
}

# bats test_tags=long
@test "a hook that spends its whole limit on stores is not too slow for the checked build" {
    make_checked_test
    guard_counter 'static int word;' \
        "for (int i = 0; i < 28000 && count == 0; i++) { $(yes 'word = 1;' | head -100 | xargs) }" ''
    grade 0 first-checked --tests tests
    is '.notes | length' 0
}
