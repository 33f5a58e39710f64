#!/usr/bin/env bats
# The cache keeps to its size. One real cache is built, and each test adds to a copy.

load helpers

setup_file() {
    PAGELAB_CACHE=$BATS_FILE_TMPDIR pagelab list >/dev/null
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -r "$BATS_FILE_TMPDIR/pagelab" .
    export PAGELAB_CACHE=$PWD
    OTHER=pagelab/0123456789abcdef01234567
    mkdir "$OTHER"
}

# add NAME WRITTEN READ: 10 MiB, with times in days ago.
add() {
    mkdir -p "$(dirname "$OTHER/$1")"
    truncate -s 10M "$OTHER/$1"
    touch -m -d "$2 days ago" "$OTHER/$1"
    touch -a -d "$3 days ago" "$OTHER/$1"
}

# left_by MIB: what a command with that limit leaves of what was added.
left_by() {
    PAGELAB_CACHE_MIB=$1 pagelab list >/dev/null
    find "$OTHER" -type f -printf '%P\n' 2>/dev/null | sort | xargs
}

@test "the least recently used go first, and a kernel goes whole" {
    add read 9 1
    add unread 5 5
    add kernel/bin 8 3
    add kernel/elf 8 8
    equals "$(left_by 45)" "kernel/bin kernel/elf read unread"
    equals "$(left_by 35)" "kernel/bin kernel/elf read"
    equals "$(left_by 25)" read
    equals "$(left_by 5)" ""
    [[ ! -e $OTHER && -f $(echo pagelab/*/provided.o) ]]
}

@test "a second use on the same day counts too" {
    lacks "$(findmnt -no OPTIONS -T .)" noatime 2>/dev/null || skip "this mount notes no reads"
    add first 9 9
    add second 9 9
    sleep 0.02
    head -c1 "$OTHER/first" "$OTHER/second" >/dev/null
    equals "$(left_by 25)" "first second"
    for name in second first; do
        sleep 0.02
        head -c1 "$OTHER/$name" >/dev/null
    done
    equals "$(left_by 15)" first
}

@test "the limit is 256 MiB, and only the cache's own files count or go" {
    mkdir pagelab/notes
    truncate -s 300M pagelab/notes/mine pagelab/mine
    ln -s notes pagelab/aaaaaaaaaaaaaaaaaaaaaaaa
    for age in {10..35}; do
        add "$age" "$age" "$age"
    done
    equals "$(left_by '')" "$(echo {10..34})"
    equals "$(left_by 0)" ""
    [[ -f pagelab/notes/mine && -f pagelab/mine ]]
    PAGELAB_CACHE_MIB=lots run -2 pagelab list
    contains "$output" 'PAGELAB_CACHE_MIB must be a number of MiB, not "lots"'
}

@test "nothing goes while another grader runs, and the last one trims" {
    add old 9 9
    mkdir tests
    ln -s "$ROOT/tests/public" tests/
    mkfifo tests/rubric.ini # keeps the first grader waiting
    PAGELAB_CACHE_MIB=0 pagelab list --tests tests >/dev/null 3>&- &
    exec 8>tests/rubric.ini
    equals "$(left_by 0 8>&-)" old
    cat "$ROOT/tests/rubric.ini" >&8
    exec 8>&-
    wait $!
    equals "$(ls pagelab)" lock
}
