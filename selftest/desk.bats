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

# What VS Code's C/C++ extension sends for launch.json (GetInitializeCommands in Microsoft's MIEngine).
# It gives up if a command with the token 1 fails. It takes an empty list of commands for no list.
launch_commands() {
    printf '%s\n' '-gdb-set mi-async on' '-gdb-set target-async on'
    jq -r --arg folder "$PWD" '.configurations[0] | "1" + (
        .setupCommands[]?.text,
        "-interpreter-exec console \"set pagination off\"", "-gdb-set auto-solib-add on", "-gdb-set stop-on-solib-events 1",
        if .customLaunchSetupCommands | length > 0 then .customLaunchSetupCommands[].text
        else "-environment-cd \"\(.cwd)\"", "-file-exec-and-symbols \"\(.program)\"" end
    ) | gsub("\\$\\{workspaceFolder\\}"; $folder)' .vscode/launch.json
}

@test "VS Code's launch sequence for launch.json succeeds, and stops at a line that the editor names" {
    local command line
    jq -e . .vscode/tasks.json .devcontainer/devcontainer.json >/dev/null
    command=$(jq -r --arg folder "$PWD" '.configurations[0] | "\"\(.miDebuggerPath)\" --interpreter=mi --tty=/dev/null \(.miDebuggerArgs)" |
        gsub("\\$\\{workspaceFolder\\}"; $folder) | sub("\\$\\{input:test\\}"; "first-fault")' .vscode/launch.json)
    line=$(grep -n 'frame_zero' student/fault.c | cut -d: -f1)
    run -0 timeout -s KILL 120 bash -c "$command" <<END
$(launch_commands)
1-break-insert -f "\"$PWD/student/fault.c\":$line"
1-interpreter-exec console "info sharedlibrary"
1-thread-info
1-stack-list-frames 0 1000
1-$(jq -r '.configurations[0].launchCompleteCommand' .vscode/launch.json)
1-data-evaluate-expression frame
-gdb-exit
END
    lacks "$output" '1^error'
    # The editor goes on from the first stop only if it has no reason.
    lacks "$(grep -m1 '^\*stopped' <<<"$output")" reason=
    contains "$(grep '^\*stopped,reason="breakpoint-hit"' <<<"$output")" "fullname=\"$PWD/student/fault.c\",line=\"$line\""
    contains "$output" '^done,value="0"'
}

@test "make submit packs documents, names what it leaves out, and the archive grades with no warning" {
    local packed=(DESIGN.md README 'student/my report.PDF' student/NOTES.txt student/figures/locks.png student/answers.docx)
    local left_out=(student/fault.o student/old.zip 'student/fault.c~' student/fifo.c.txt student/lost.c report.zip)
    mkdir student/figures
    for file in "${packed[@]}" "${left_out[@]}" student/.DS_Store; do echo 'One mutex.' >"$file"; done
    ln -sf nowhere student/lost.c
    run -0 make -s submit BUILD=build
    for file in "${packed[@]}"; do
        tar -tzf build/submission.tar.gz "$file"
        contains "$output" "Also packed: $file"
    done
    for file in "${left_out[@]}"; do contains "$output" "Left out: $file"; done
    equals "$(grep -c '^Also packed\|^Left out' <<<"$output")" $((${#packed[@]} + ${#left_out[@]}))
    run -0 --separate-stderr pagelab grade build/submission.tar.gz --only first-fault --format json
    equals "$(jq -c .warnings <<<"$output")" '[]'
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
