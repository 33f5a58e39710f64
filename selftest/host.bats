#!/usr/bin/env bats
# The host's faults and the host's headers cost no point. `make host-faults` tries many more faults.
# shellcheck disable=SC2016 # the tools' stand-ins expand their own words

load helpers

# Under root the tools run as another user, who cannot enter the folders that bats makes.
setup() {
    tools=$(mktemp -d)
    chmod 755 "$tools"
    cd "$BATS_TEST_TMPDIR" || return
    copy_reference work
    echo "/* $tools */" >>work/student/fault.c
}

teardown() {
    rm -rf "$tools"
}

# grade STATUS [TEST]
grade() {
    PATH=$tools:$PATH run "-$1" pagelab grade work --only "${2-first-fault}" --jobs 1
}

# instead_of TOOL WORD COMMAND: the tool runs COMMAND first if it is given WORD.
instead_of() {
    printf '#!/bin/bash\n[[ $* != *%s* ]] || { %s; }\nexec %s "$@"\n' "$2" "$3" "$(command -v "$1")" \
        >"$tools/$1"
    chmod 755 "$tools/$1"
}

# signal_bochs SIGNAL...: grades with plain starts, and signals one Bochs after the other, each once
# the kernel has written to its swap disk.
signal_bochs() {
    local process grader image signal last=none
    mkdir -p scratch
    PAGELAB_FORK_SERVER=off TMPDIR=$PWD/scratch "$BUILD/pagelab" grade work --only sort \
        --jobs 1 >log 2>&1 &
    grader=$!
    for signal in "$@"; do
        until image=$(find scratch -name swap.img -printf '%b %h\n' 2>/dev/null | grep '^[1-9]' |
            grep -vF "$last"); do
            kill -0 "$grader"
        done
        last=${image#* }
        process=$(find /proc/[0-9]*/cwd -maxdepth 0 -lname "$PWD/$last" 2>/dev/null | cut -d / -f 3)
        kill "-$signal" "$process"
    done
    status=0
    wait "$grader" || status=$?
}

@test "a disk that fills up while Bochs runs is the host's fault" {
    is_privileged || skip "needs to mount"
    grade 0 first-fault
    mkdir small
    # The room that is left is taken once all images are written.
    TMPDIR=$PWD/small run -3 unshare --mount bash -c 'mount -t tmpfs -o size=8m small small
        "$BUILD/pagelab" grade work --only sort --jobs 1 &
        until compgen -G "small/*/gdb-*/settings.gdb" >/dev/null; do kill -0 $! || exit; done
        cat /dev/zero >small/filler
        wait $!'
    contains "$output" "disk image"
}

@test "a signal to Bochs changes nothing, or is the host's fault" {
    signal_bochs HUP
    equals "$status" 0
    signal_bochs KILL
    equals "$status" 0
    signal_bochs KILL KILL
    equals "$status" 3
    contains "$(<log)" "Bochs was ended by a signal"
}

@test "a tool that is killed is the host's fault" {
    grade 0
    echo '/* again */' >>work/student/fault.c
    instead_of objcopy kernel.elf 'kill -KILL $$'
    grade 3
    contains "$output" "objcopy was ended by a signal"
    rm "$tools/objcopy"
    echo '/* and again */' >>work/student/fault.c
    printf '#!/bin/sh\nkill -KILL $$\n' >"$tools/doomed"
    chmod 755 "$tools/doomed"
    instead_of gcc student/fault.c "set -- \"\$@\" -wrapper $tools/doomed"
    PAGELAB_SANDBOX_OFF=landlock,seccomp grade 3
    contains "$output" "Killed signal terminated program"
}

@test "a compiler that the host leaves too little memory is the host's fault" {
    grade 0
    echo '/* again */' >>work/student/fault.c
    echo 'char big[1 << 28] = {[0 ...(1 << 28) - 1] = 1};' >work/student/big.c
    ulimit -v 150000
    grade 3
    contains "$output" "Cannot allocate memory"
}

@test "the words of a host's fault in an #error are still the student's" {
    echo '#error gcc: fatal error: Killed signal terminated program cc1' >>work/student/fault.c
    grade 1
}

@test "the C library's usual headers compile, and none of them is the host's" {
    printf '#include <%s.h>\n' assert ctype errno float inttypes iso646 limits math stdalign stdarg \
        stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string strings time unistd \
        sys/param sys/types mm/paging >>work/student/pager.c
    cat >>work/student/pager.c <<'END'
#ifdef __GLIBC__
#error a header of the host
#endif
static_assert(MIN(UINT_MAX, ENOMEM) == 12 && sizeof(ssize_t) == 8 && CHAR_BIT == 8, "numbers");
int *lax(uint64_t number)
{
    assert(number > 0);
    kprintf("%" PRIu64, number);
    return number; /* only a warning, with any gcc */
}
END
    grade 0
    echo '#include <jansson.h>' >>work/student/pager.c
    grade 1
    contains "$output" "jansson.h: No such file"
}
