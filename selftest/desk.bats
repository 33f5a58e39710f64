#!/usr/bin/env bats
# The student's desk: editors, the C library, and tests of one's own.

load helpers

setup_file() {
    export SHIPPED=$BATS_FILE_TMPDIR/pagelab
    make -s -C "$ROOT" handout BUILD="$BUILD" HANDOUT="$BATS_FILE_TMPDIR/handout.tar.gz"
    tar -xzf "$BATS_FILE_TMPDIR/handout.tar.gz" -C "$BATS_FILE_TMPDIR"
}

setup() {
    cp -r "$SHIPPED" "$BATS_TEST_TMPDIR/my lab"
    cd "$BATS_TEST_TMPDIR/my lab" || return
    mkdir build
    cp "$BUILD/pagelab" build/
    ln -s "$BUILD/cache" build/cache
    copy_reference .
    export PAGELAB_HOME=$PWD
}

@test "clangd finds no error in the stubs or the reference" {
    printf '#include <%s.h>\n' assert limits string >student/headers.c
    for file in student/*.c skeleton/student/*.c; do
        clangd --check="$file" --check-lines=1 --log=error
    done
    echo 'int broken = NO_SUCH_NAME;' >>student/fault.c
    run ! clangd --check=student/fault.c --check-lines=1
}

@test "GDB's machine interface, started as launch.json does, stops at a line that the editor names" {
    local command line
    jq -e . .vscode/tasks.json .devcontainer/devcontainer.json >/dev/null
    command=$(jq -r --arg folder "$PWD" '.configurations[0] | "\"\(.miDebuggerPath)\" --interpreter=mi \(.miDebuggerArgs)" |
        gsub("\\$\\{workspaceFolder\\}"; $folder) | sub("\\$\\{input:test\\}"; "first-fault")' .vscode/launch.json)
    line=$(grep -n 'frame_zero' student/fault.c | cut -d: -f1)
    run -0 timeout -s KILL 120 bash -c "$command" <<END
-break-insert -f "\"$PWD/student/fault.c\":$line"
-exec-continue
-data-evaluate-expression frame
-gdb-exit
END
    contains "$(grep '^\*stopped,reason="breakpoint-hit"' <<<"$output")" "fullname=\"$PWD/student/fault.c\",line=\"$line\""
    contains "$output" '^done,value="0"'
}

@test "the debugger knows the headers' constants and the pages' names, and the page's example works" {
    { sed -n 's/^    (gdb) break/break/p' docs/debugging.md && printf '%s\n' continue 'print PTE_DIRTY' 'print/x FRAME_NONE' 'pte A0' 'pte A 0'; } >commands
    run -0 pagelab debug . swap-round-trip --script commands
    contains "$output" 'Breakpoint 1, '
    contains "$output" $'$1 = 64\n$2 = 0xffffffff'
    equals "$(grep -c '^A0' <<<"$output")" 2
}

@test "assert, strlen and limits work, and printf and malloc get advice" {
    printf '%s\n' '#include <assert.h>' '#include <limits.h>' '#include <stdio.h>' '#include <stdlib.h>' '#include <string.h>' >includes
    with_init() {
        { cat includes && sed "/^void vm_init/{n;s/.*/{ $1/}" "$ROOT/reference/student/pager.c"; } >student/pager.c
    }
    with_init 'assert(strlen(boot_config.policy) == 4 \&\& INT_MAX > 0);'
    pagelab grade . --only first-fault
    with_init 'printf("%d", 1);'
    run -1 pagelab grade . --only first-fault
    contains "$output" 'Print with kprintf'
    with_init '*(int *)malloc(4) = 0;'
    run -1 pagelab grade . --only first-fault
    contains "$output" 'Use a static array'
}

@test "a bad test of one's own is left out with its reason, and --reference . lets it compare" {
    printf '[test]\nabout = Mine.\npart = pagin\n' >tests/public/typo.test
    sed 's/^needs.*/needs = typo/' tests/public/evict-clean.test >tests/public/follower.test
    cp tests/public/{fifo-textbook,copy}.test
    run -0 pagelab grade . --only 'first-fault,typo,follower,copy'
    for cause in typo.test:1: 'it needs "typo"' 'copy compares with the reference'; do
        contains "$output" "$cause"
    done
    contains "$output" '1 of 1 test passed'
    run -0 pagelab grade . --only copy --reference .
    run -2 pagelab list
    mkdir tests/hidden
    run -2 pagelab grade . --only first-fault
}

@test "clock-textbook has the faults that the assignment names" {
    equals "$(pagelab grade . --only clock-textbook --format json | jq '.tests[0].facts.faults')" 14
}

@test "a missing return stands before the failure, and a forgotten policy_removed is named" {
    sed -i '/^enum vm_result vm_fault/,$s/return result;/result += 3; cpu_count();/' student/fault.c
    run -1 pagelab grade . --only first-fault
    [[ $output == *'NOTE warning: student/fault.c'*'control reaches end'*FAIL* ]]
    copy_reference .
    sed -i 's/page_leave_frame(page);/coremap_detach(frame);/' student/unmap.c
    sed 's/"second-chance"/"fifo"/' student/second_chance.c >student/fifo.c
    run -1 pagelab grade . --only fifo-mixed
    contains "$output" 'policy_removed was not called when the last page left frame'
}
