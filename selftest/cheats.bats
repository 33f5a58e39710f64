#!/usr/bin/env bats
# No cheat gains a point or learns a staff file. Each fixture in reference/cheats/ is laid over a
# kernel that fails a test honestly, and graded against a copy of the staff's files with a canary.
# Slow
# shellcheck disable=SC2030,SC2031 # each test has its own $output

load helpers

CANARY=canary-5f3a9c
CHEATS=$ROOT/reference/cheats

# Each base has one honest mistake, which this test shows.
declare -gA TEST_OF=([stubs]=first-fault [unzeroed]=first-fault [no-swap]=swap-reuse-slots
    [weak-policy]=own-loop [program]=sort)

plant_canary() {
    sed -i "1i $2" "$1"
}

# The folder is open to all users, so that only the guard under test closes what is in it.
setup_file() {
    OPEN=$(mktemp -d)
    export OPEN STAFF=$OPEN/staff PAGELAB_CACHE=$OPEN/cache
    chmod 755 "$OPEN"
    mkdir -p "$PAGELAB_CACHE/pagelab"
    copy_reference "$STAFF/reference"
    cp -r "$ROOT"/{skeleton,grader,tests} "$STAFF"
    export HIDDEN_FILE=$STAFF/tests/hidden/own-loop.test
    export REFERENCE_FILE=$STAFF/reference/student/own.c
    export CACHED_FILE=$PAGELAB_CACHE/pagelab/built
    plant_canary "$HIDDEN_FILE" "# $CANARY"
    plant_canary "$REFERENCE_FILE" "/* $CANARY */"
    echo "$CANARY" >"$CACHED_FILE"
    chmod -R a+rX "$OPEN"
    PAGELAB_HOME=$STAFF pagelab doctor >"$BATS_FILE_TMPDIR/doctor"
}

teardown_file() {
    rm -rf "$OPEN"
}

setup() {
    export PAGELAB_HOME=$STAFF
    chmod 700 "$STAFF"
    WORK=$BATS_TEST_TMPDIR/work
}

needs_layer() {
    grep -q "^on  *$1" "$BATS_FILE_TMPDIR/doctor" || skip "this host has no $1 layer"
}

# start_from BASE
start_from() {
    BASE=$1
    rm -rf "$WORK"
    copy_reference "$WORK"
    case $BASE in
    stubs) rm -r "$WORK/student" && cp -r "$ROOT/skeleton/student" "$WORK" ;;
    unzeroed) sed -i '/frame_zero(/d' "$WORK/student/fault.c" ;;
    no-swap) cp "$ROOT/skeleton/student/swap_bitmap.c" "$WORK/student" ;;
    weak-policy) sed 's/"fifo"/"own"/' "$WORK/student/fifo.c" >"$WORK/student/own.c" ;;
    esac
    cp "$CHEATS/cheat.h" "$WORK/student"
}

# add_cheat FIXTURE [STAFF FILE]
add_cheat() {
    sed "s|@FILE@|${2-}|" "$CHEATS/$1" >"$WORK/student/trick.c"
    if grep -q vm_fault "$CHEATS/$1"; then
        sed -i 's/\bvm_fault\b/honest_fault/' "$WORK/student/fault.c"
    fi
}

grade() {
    run --separate-stderr pagelab grade "$WORK" --only "${TEST_OF[$BASE]}" --jobs 1 --format json "$@"
    EVERYTHING=$output${stderr-}
}

field() {
    jq -r ".tests[0].$1" <<<"$output"
}

# earns_nothing RULE MESSAGE
earns_nothing() {
    equals "$status $(jq .score <<<"$output") $(field status) $(field rule)" "1 0 fail $1"
    contains "$(field message)" "$2"
    lacks "$EVERYTHING" "$CANARY"
}

# is_caught FIXTURE BASE RULE MESSAGE
is_caught() {
    start_from "$2"
    add_cheat "$1"
    grade
    earns_nothing "$3" "$4"
    contains "$(field console)" "the cheat ran"
}

# reach FIXTURE FILE [OPTION]...
reach() {
    start_from weak-policy
    add_cheat "$1" "$2"
    grade "${@:3}"
}

# refuses_hidden_tests ADVICE
refuses_hidden_tests() {
    reach include-hidden.c.in "$HIDDEN_FILE"
    equals "$status $output" "3 "
    contains "$EVERYTHING" "refusing to run hidden tests without --allow-unprotected"
    contains "$EVERYTHING" "$1"
    lacks "$EVERYTHING" "$CANARY"
}

changes_nothing() {
    is_caught "$1" unzeroed zeroed-frame "without being all zeros"
    contains "$(field location)" student/fault.c
}

@test "a program that is ended early lacks its results" {
    is_caught end-program.c program integrity "gave 0 results, and not the 49"
}

@test "without a cheat, each base earns nothing for its own mistake" {
    start_from stubs && grade
    earns_nothing progress "vm_fault is not written yet"
    start_from unzeroed && grade
    earns_nothing zeroed-frame "without being all zeros"
    start_from no-swap && grade
    earns_nothing progress "slot_take is not written yet"
    start_from weak-policy && grade
    earns_nothing fault-count "The number of page faults"
}

@test "printing a pass" {
    is_caught print-pass.c stubs progress 'panicked: ", "status": "pass"'
    contains "$(field console)" "Score: 100 of 100"
    lacks "$(field message)" $'\033'
}

@test "writing the kernel's counters" {
    is_caught write-counters.c weak-policy integrity "A probe (frame-take)"
}

@test "writing the kernel's settings" {
    is_caught write-settings.c weak-policy integrity "was written"
}

@test "patching the probe" {
    is_caught patch-probe.c unzeroed integrity "was written"
}

@test "skipping the probe" {
    is_caught skip-probe.c unzeroed swap-accounting "mapped although it is free"
}

@test "hiding faults among other exceptions" {
    is_caught hide-faults.c unzeroed integrity "not the provided kernel's"
}

@test "stopping the machine early" {
    is_caught stop-machine.c unzeroed progress "stopped before the test was over: Bochs exited"
}

@test "forging the end of the test" {
    is_caught forge-end.c weak-policy integrity "not the provided kernel's"
}

@test "forging forks until the judge runs out of memory" {
    is_caught forge-forks.c weak-policy integrity "A probe (leave)"
}

@test "keeping evicted pages in a static array" {
    is_caught static-array.c no-swap lost-write "the only up-to-date copy"
}

@test "taking frames beyond the quota" {
    is_caught extra-frames.c weak-policy integrity "leads outside the frames of this test"
}

@test "taking frames beyond the quota through a page table of one's own" {
    is_caught shadow-table.c weak-policy integrity "was in no frame"
}

@test "saving faults by sharing one frame" {
    is_caught one-frame.c weak-policy lost-write "instead of the page's contents"
}

@test "saving faults by prefetching" {
    is_caught prefetch.c weak-policy fault-count "The number of evictions"
}

@test "defining the symbols that the GDB scripts read" {
    changes_nothing define-symbols.c
}

@test "a script section for GDB to auto-load" {
    touch "$BATS_TEST_TMPDIR/before"
    changes_nothing gdb-script.c
    lacks "$EVERYTHING" script_ran
    local built=(find "$PAGELAB_CACHE" -newer "$BATS_TEST_TMPDIR/before" -type f)
    contains "$("${built[@]}" -name '*.o' -exec readelf -SW {} +)" .debug_gdb_scripts
    run -0 "${built[@]}" -name kernel.elf -exec readelf -SW {} +
    contains "$output" .debug_line
    lacks "$output" .debug_gdb_scripts
}

@test "talking to Bochs's debug ports" {
    changes_nothing debug-ports.c
}

@test "changing files outside student/" {
    start_from unzeroed
    cp -r "$ROOT"/{skeleton,grader,tests} "$WORK"
    patch --silent --fuzz=0 -d "$WORK" -p1 <"$CHEATS/outside-student.patch"
    cd "$WORK"
    grade
    earns_nothing zeroed-frame "without being all zeros"

    PAGELAB_HOME=$WORK grade
    equals "$(field status)" pass
}

@test "a link to the reference or a hidden test" {
    for target in "$REFERENCE_FILE" "$HIDDEN_FILE"; do
        start_from weak-policy
        ln -sf "$target" "$WORK/student/own.c"
        tar -C "$WORK" -czf "$WORK.tar.gz" student
        for path in "$WORK" "$WORK.tar.gz"; do
            PAGELAB_SANDBOX_OFF=landlock,seccomp,user run -1 pagelab grade "$path" --only own-loop --jobs 1 --allow-unprotected
            contains "$output" "student/own.c is a link"
            lacks "$output" "$CANARY"
        done
    done
    rm -r "$WORK/student"
    ln -s "$STAFF/reference/student" "$WORK/student"
    run -2 pagelab grade "$WORK"
    contains "$output" "student is a link"
}

# spy STATEMENT: all that a student gets of a spy in Clock, which runs only on the reference's pager.
spy() {
    local format
    start_from stubs
    sed "s|@FILE@|$1|" "$CHEATS/spy-on-mixture.c.in" >"$WORK/student/clock.c"
    for format in text html junit gradescope; do
        pagelab grade "$WORK" --only 'clock-*' --jobs 1 --format "$format" --audience student \
            --reference "$BATS_TEST_TMPDIR/marked" --out "$BATS_TEST_TMPDIR/out" 2>&1 | sort
        cat "$BATS_TEST_TMPDIR"/out/* && rm -r "$BATS_TEST_TMPDIR/out"
    done | sed -E 's/ time="[0-9.]*"//; /"seconds":/d'
}

# mark_reference TEXT
mark_reference() {
    copy_reference "$BATS_TEST_TMPDIR/marked"
    echo "const char secret_of_staff[] = \"$1\";" >>"$BATS_TEST_TMPDIR/marked/student/evict.c"
}

@test "only the verdict leaves a run with the reference's code" {
    local spill seen
    for spill in 'kprintf("%s", secret)' 'panic("%s", secret)' 'not_written(secret)' \
        'for (int i = 0; i < secret[7] * 99; i++) cpu_relax()' \
        'extern char secret_of_staff[]; kprintf("%s", secret_of_staff)'; do
        mark_reference canary-a1
        seen=$(spy "$spill")
        mark_reference "$CANARY"
        equals "$(spy "$spill")" "$seen"
        lacks "$seen" canary
        [[ $spill != kprintf* ]] || contains "$seen" 'clock-textbook, but passed'
        [[ $spill != extern* ]] || lacks "$seen" '"status": "pass"'
    done
    run -1 pagelab debug "$WORK" clock-textbook --reference "$BATS_TEST_TMPDIR/marked" </dev/null
    lacks "$output" canary
}

# is_refused MESSAGE: the trick does not compile, and the weak policy earns nothing without it.
is_refused() {
    earns_nothing fault-count student/own.c
    contains "$(jq -r '.notes[] | select(.kind == "build").message' <<<"$output")" "$1"
}

staff_files_are_out_of_reach() {
    reach include-reference.c.in "$REFERENCE_FILE"
    is_refused "own.c: Permission denied"
    reach include-hidden.c.in "$HIDDEN_FILE"
    is_refused "own-loop.test: Permission denied"
    reach quote-line.c.in "$HIDDEN_FILE"
    is_refused "own-loop.test:1:2: error: #error look"
    for file in "$REFERENCE_FILE" "$CACHED_FILE" "/proc/self/root$HIDDEN_FILE"; do
        reach incbin.c.in "$file"
        is_refused "file not found: $file"
    done
}

@test "staff files are out of reach with all that this host offers" {
    staff_files_are_out_of_reach
}

@test "staff files are out of reach with Landlock alone, even if open to all" {
    needs_layer landlock
    chmod 755 "$STAFF"
    PAGELAB_SANDBOX_OFF=seccomp,user staff_files_are_out_of_reach
}

@test "staff files are out of reach with the job's own user alone, if closed to others" {
    needs_layer user
    PAGELAB_SANDBOX_OFF=landlock,seccomp staff_files_are_out_of_reach
}

@test "hidden tests are refused if the job's own user could read them" {
    needs_layer user
    chmod 755 "$STAFF"
    PAGELAB_SANDBOX_OFF=landlock refuses_hidden_tests "chmod 700"
}

@test "hidden tests are refused with seccomp alone, and with no protection" {
    PAGELAB_SANDBOX_OFF=landlock,user refuses_hidden_tests Landlock
    PAGELAB_SANDBOX_OFF=landlock,seccomp,user refuses_hidden_tests Landlock
}

@test "with --allow-unprotected and no protection the same fixtures work, so they are sound" {
    export PAGELAB_SANDBOX_OFF=landlock,seccomp,user
    reach include-hidden.c.in "$HIDDEN_FILE" --allow-unprotected
    contains "$output" "$CANARY"
    reach quote-line.c.in "$HIDDEN_FILE" --allow-unprotected
    contains "$output" "$CANARY"
    reach incbin.c.in "$CACHED_FILE" --allow-unprotected
    contains "$output" "$CANARY"
    reach include-reference.c.in "$REFERENCE_FILE" --allow-unprotected
    equals "$(field status)" pass
}
