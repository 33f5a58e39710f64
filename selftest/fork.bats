#!/usr/bin/env bats
# The fork server: it saves the starts, changes no report, and confines each copy.
# Slow

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    pagelab doctor >checked || true
}

# starts PROGRAM ARGUMENT...: how often pagelab starts that program.
starts() {
    strace -f -qq -z -e trace=execve -e signal=none -o calls "$BUILD/pagelab" "${@:2}" >printed 2>&1 || true
    grep -c "execve(\"[^\"]*/$1\"" calls
}

# hang FOLDER: a kernel that keeps every machine busy for a while.
hang() {
    copy_reference "$1"
    sed -i '/^enum vm_result vm_fault/,/^{/ s/^{/{ for (;;) cpu_relax();/' "$1/student/fault.c"
}

# Starts a long grading, and sets SERVER and COPY to a Bochs of each kind. The copy is stopped, once
# it has loaded its kernel.
catch_copy() {
    "$BUILD/pagelab" grade "$1" --only "$2" --jobs 1 --format json >results 2>/dev/null 3>&- &
    GRADER=$!
    until SERVER=$(pgrep -P $GRADER -x bochs-bin) && COPY=$(pgrep -n -P "$SERVER") &&
        kill -STOP "$COPY" && readlink "/proc/$COPY"/fd/* | grep -q console.txt &&
        ! readlink "/proc/$COPY"/fd/* | grep -q kernel.bin; do
        [[ -z ${COPY-} ]] || kill -CONT "$COPY" 2>/dev/null || true
        kill -0 $GRADER
    done
}

@test "doctor says which way is in use" {
    contains "$(<checked)" 'a fork server starts Bochs once'
    PAGELAB_FORK_SERVER=off run -0 pagelab doctor
    contains "$output" 'plain starts are in use'
}

# bats test_tags=long
@test "reports are equal both ways, for right kernels and wrong ones" {
    run -0 "$ROOT/scripts/compare-starts" "$BUILD/pagelab" 'first-fault,shootdown-four-cpus,fork-then-evict,elf-program' \
        "$ROOT/reference" local-flush-only endless-wait-for-frame
    contains "$output" 'reference: equal; 4 tests, 0 fail'
    [[ $output == *'local-flush-only: equal; '*' tests, '[1-9]*' fail'* ]]
}

@test "Bochs starts once for each number of CPUs, and GDB once for each job, also if tests fail" {
    local tests=(--only 'shootdown-evict,shootdown-unmap,shootdown-four-cpus,first-fault' --jobs 1)
    make_mutant local-flush-only mutant
    equals "$(starts bochs-bin grade mutant "${tests[@]}")" 2
    equals "$(grep -c 'execve("[^"]*/gdb' calls)" 1
    equals "$(grep -c '^\[./4\] fail' printed)" 3
    equals "$(PAGELAB_FORK_SERVER=off starts bochs-bin grade mutant "${tests[@]}")" 7 # a failed test also runs on the checked build
}

@test "a batch keeps its server across students, and nothing passes from one to the next" {
    copy_reference class/ann
    make_mutant frame-not-zeroed class/ben
    copy_reference class/cy
    equals "$(starts bochs-bin batch class --out out --only 'first-fault,swap-round-trip' --jobs 1)" 1
    local view='[.tests[] | [.status, .ticks, .facts]]'
    equals "$(jq -c "$view" out/staff/cy/results.json)" "$(jq -c "$view" out/staff/ann/results.json)"
    equals "$(jq -r '.tests[0].rule' out/staff/ben/results.json)" zeroed-frame
}

@test "a copy has the sandbox and its limits, only its own files, and dies with the grader" {
    ((EUID == 0)) || skip 'only root can look into a copy'
    hang work
    catch_copy work 'clock-*,swap-*'
    local state limits files
    state=$(<"/proc/$COPY/status") limits=$(<"/proc/$COPY/limits") files=$(readlink "/proc/$COPY"/fd/*)
    kill -KILL $GRADER
    wait $GRADER || true
    contains "$state" $'Seccomp:\t2'
    contains "$state" $'NoNewPrivs:\t1'
    lacks "$state" $'Uid:\t0'
    [[ $limits =~ address\ space\ +536870912 && $limits =~ file\ size\ +33554432 ]]
    contains "$files" /swap.img
    lacks "$files" /server
    lacks "$files" /dev/pt
    for _ in {1..600}; do
        [[ $(ps -o stat= -p "$COPY,$SERVER") =~ [RSTD] ]] || return 0
        sleep 0.1
    done
    false
}

@test "when the server and its copy are killed, plain starts take over and cost no point" {
    ((EUID == 0)) || skip 'only root can look into a copy'
    catch_copy "$ROOT/reference" 'swap-*'
    kill -KILL "$SERVER" "$COPY"
    wait $GRADER
    equals "$(jq '.score == .max_score' results)" true
}
