#!/usr/bin/env bats
# Slow
# pagelab debug, with real GDB and Bochs.
# shellcheck disable=SC2016 # $names in single quotes are GDB's

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir scratch
    export TMPDIR=$PWD/scratch
}

# debug STATUS ARGUMENT...: with the script on stdin.
debug() {
    cat >commands
    run "-$1" pagelab debug "${@:2}" --script commands
}

# line_of TEXT FILE
line_of() {
    grep -n -F -m 1 "$1" "$2" | cut -d : -f 1
}

# graded FILTER PATH TEST
graded() {
    pagelab grade "$2" --only "$3" --format json 2>/dev/null | jq -r ".tests[0] | $1"
}

# with_fault_code FOLDER DECLARATIONS STATEMENTS: the reference, whose vm_fault runs these too.
with_fault_code() {
    copy_reference "$1"
    DECLARATIONS=$2 STATEMENTS=$3 awk '
        /^enum vm_result vm_fault/ { print ENVIRON["DECLARATIONS"]; inside = 1 }
        inside && /mutex_release/ { print ENVIRON["STATEMENTS"] }
        { print }' "$ROOT/reference/student/fault.c" >"$1/student/fault.c"
}

nothing_is_left() {
    equals "$(ls -A scratch)" ""
    equals "$(find /proc/[0-9]*/cwd -maxdepth 0 -lname "$PWD/scratch/*" 2>/dev/null)" ""
}

@test "a breakpoint in student code stops on each CPU, where a local can be printed" {
    line=$(line_of 'if (page->frame == FRAME_NONE)' "$ROOT/reference/student/fault.c")
    run -0 pagelab debug "$ROOT/reference" shootdown-evict <<EOF
tbreak fault.c:$line thread 1
tbreak fault.c:$line thread 2
continue
printf "CPU %d: %d %d\n", \$_thread - 1, result, page == user->page
pte user
continue
printf "CPU %d: %d %d\n", \$_thread - 1, result, page == user->page
pte user
info threads
backtrace
EOF
    contains "$output" "shootdown-evict passes."
    contains "$output" "CPU 0: 0 1"
    contains "$output" "CPU 1: 0 1"
    [[ $output =~ A0\ at\ 0x[0-9a-f]+:\ PTE\ 0:\ not\ present.*B0\ at ]]
    equals "$(grep -c 'Thread . (CPU .)' <<<"$output")" 2
    [[ $output =~ in\ vm_fault.*in\ page_fault_handle.*in\ test_program ]]
    lacks "$output" "Python"
    lacks "$output" "warning"
    nothing_is_left
}

@test "a mutant stops at the broken rule, in the student's frame, with the stale entry shown" {
    make_mutant write-before-shootdown mutant
    debug 1 mutant shootdown-evict <<'EOF'
print to_file
tlb 1
coremap
pte b 1
coremap 99
EOF
    contains "$output" "shootdown-order is broken at cycle $(graded .ticks mutant shootdown-evict):"
    contains "$output" "at student/evict.c:$(line_of swap_write mutant/student/evict.c)"
    contains "$output" '$1 = false'
    [[ $output =~ A0\ at\ 0x[0-9a-f]+:\ frame\ 0,\ writable\ \ STALE,\ the\ PTE\ says:\ not\ pres ]]
    equals "$(grep -c 'B1 at .*: frame 2, writable, accessed, dirty' <<<"$output")" 2
    contains "$output" "The frames are numbered from 0 to 2."
}

@test "a wrong count stops at the first differing fault, and rewind leads to its cause" {
    make_mutant clock-hand-reset mutant
    read -r page victim < <(graded '.difference | .faults[.index] | "\(.page) \(.victim)"' \
        mutant clock-textbook)
    debug 1 mutant tests/public/Clock-Textbook.test <<'EOF'
rewind
pte user
watch 'clock.c'::hand
continue
delete
continue
EOF
    equals "$(grep "^The rule" <<<"$output" | uniq -c | sed 's/cycle [0-9]*/cycle N/; s/^ *//')" \
        "2 The rule fault-count is broken at cycle N: This fault on page $page evicts page $victim."
    [[ $output =~ \#0\ \ vm_fault.*$page\ at\ 0x.*New\ value\ =\ 0.choose\ \(\)\ at\ student/clock ]]
}

@test "a fault that did not happen stops at its reference" {
    with_fault_code ahead '' 'if (user == user->mapping->pages) make_present(user + 1, false);'
    debug 1 ahead fifo-textbook </dev/null
    contains "$output" "did not fault where a fault was due"
    contains "$output" "At reference 3, page A1"
    contains "$output" "Reference 3 is about to be"
}

@test "a guilty thread that sleeps is selected, and single steps do not move a time limit" {
    make_mutant endless-wait-for-frame mutant
    debug 1 mutant pin-everything <<'EOF'
info threads
echo selected
frame
rewind $tick-700
stepi 5
break *0x400001
continue
EOF
    [[ $output =~ \*\ +3\ +Thread\ [0-9]+\ \(threads\[5\],\ on\ no\ CPU\) ]]
    [[ $output =~ selected#[0-9]+\ +0x[0-9a-f]+\ in\ wait_for_work ]]
    tick=$(graded .ticks mutant pin-everything)
    equals "$(grep -c "^The rule progress is broken at cycle $tick:" <<<"$output")" 2
}

@test "a breakpoint hits at every fault, and the rule breaks at the same tick" {
    make_mutant write-before-shootdown mutant
    read -r faults tick < <(graded '"\(.facts.faults) \(.ticks)"' mutant shootdown-evict)
    debug 1 mutant shootdown-evict --start <<'EOF'
break vm_fault
commands
silent
printf "fault at tick %d\n", $tick
continue
end
continue
EOF
    equals "$(grep '^fault at' <<<"$output" | sort -u | wc -l)" "$faults"
    contains "$output" "The rule shootdown-order is broken at cycle $tick:"
}

@test "no hit is lost or doubled when two CPUs reach a breakpoint in the same tick" {
    copy_reference both
    cp "$ROOT/selftest/guests/burst.c" both/student
    sed -i 's/^#include "pager.h"/&\nvoid burst(void);/; s/tlb_send_interrupt(cpu);/& burst();/
        s/tlb_flush_page(requested_address);/& burst();/' both/student/shootdown.c
    debug 0 both shootdown-evict <<EOF
break burst.c:$(line_of 'the line' both/student/burst.c)
commands
silent
printf "pass %d %d %lu\n", cpu, pass, now
continue
end
continue
EOF
    for cpu in 0 1; do
        equals "$(awk -v cpu=$cpu '$1 == "pass" && $2 == cpu {print $3}' <<<"$output")" "$(seq 150)"
    done
    (($(awk '$1 == "pass" {print $4}' <<<"$output" | sort | uniq -d | wc -l) >= 3))
    contains "$output" "The run came to its end at cycle $(graded .ticks both shootdown-evict)."
}

@test "step, next and finish are not led astray by the timer" {
    with_fault_code slow 'static int dawdle(void)
        {
            int count = 0;
            for (int i = 0; i < 1500; i++) count++;
            return count;
        }' $'dawdle();\ndawdle();'
    debug 0 slow first-fault <<'EOF'
tbreak dawdle
continue
next
set $before = $tick
next
printf "count %d after %d timer periods\n", count, ($tick - $before) / 4000
finish
step
next
printf "still in "
frame
EOF
    [[ $output =~ count\ 1500\ after\ [1-9]\ timer ]]
    contains "$output" 'Value returned is $1 = 1500'
    contains "$output" "still in #0  dawdle"
    lacks "$output" "trap_"
}

@test "a change to a variable takes effect, and a breakpoint that depends on it hits again much later" {
    with_fault_code moody 'static int mood, faults;' \
        $'if (mood && ++faults % 11 == 1)\nkprintf("mood %d\\n", mood);'
    debug 0 moody clock-textbook <<EOF
tbreak vm_fault
continue
set var mood = 7
break fault.c:$(line_of kprintf moody/student/fault.c)
continue
continue
printf "faults %d\n", faults
next
EOF
    [[ $output =~ Breakpoint\ 2,\ vm_fault.*mood\ 7.*faults\ 12.*mood\ 7 ]]
}

# await TEXT: until the terminal shows it.
await() {
    for _ in {1..3000}; do
        ! grep -q "$1" screen || return 0
        kill -0 $! || break
        sleep 0.1
    done
    cat screen
    return 1
}

@test "on a terminal, Ctrl-C stops the machine and the session goes on" {
    mkfifo keys
    command='exec env --default-signal=INT "$BUILD/pagelab" debug "$ROOT/reference" race-same-page'
    TERM=dumb script -qefc "$command" /dev/null >screen <keys 3>&- &
    exec 4>keys
    await '(gdb)'
    # A breakpoint in ring 3 makes the machine crawl. GDB's packets show when it has been started.
    printf 'break *0x400001\nset debug remote 1\ncontinue\n' >&4
    await 'vCont;c#'
    printf '\003' >&4
    await 'received signal SIGINT'
    printf 'set debug remote 0\ndelete\ncontinue\n' >&4
    await 'The run came to its end'
    printf 'quit\n' >&4
    wait $!
    exec 4>&-
    nothing_is_left
}

@test "a submission can neither load a script into GDB nor steer the terminal" {
    with_fault_code sly '__asm__(".pushsection .debug_gdb_scripts, \"MS\", @progbits, 1\n"
        ".ascii \"\\004sly\\nprint(6 * 7007)\\n\\0\"\n.popsection");' \
        $'kprintf("\\033[2J"); /* \e[2J */ panic("\\033[2J %s", "%s");'
    debug 1 sly first-fault <<<'show auto-load gdb-scripts'
    contains "$output" "The kernel panicked"
    contains "$output" "scripts is off"
    lacks "$output" 42042
    lacks "$output" $'\e'
    lacks "$output" '^['
}

@test "mistakes in the command, the script or the code are named" {
    run -2 pagelab debug "$ROOT/reference" no-such-test
    contains "$output" '"no-such-test"'
    run -2 pagelab debug "$ROOT/reference" 'clock-*'
    contains "$output" "one test"
    run -2 pagelab debug "$ROOT/reference" first-fault --script missing
    contains "$output" missing
    debug 2 "$ROOT/skeleton" first-fault < <(printf '\xef\xbb\xbfprint is_write\r\nprint nonsense\r\n')
    contains "$output" "vm_fault is not written yet"
    contains "$output" '$1 = '
    contains "$output" 'script:2: Error'
    copy_reference broken
    echo oops >>broken/student/clock.c
    debug 1 broken clock-textbook </dev/null
    contains "$output" "student/clock.c:"
    nothing_is_left
}
