#!/usr/bin/env bats
# TMPDIR and the cache on a mount from which no program can be run.

load helpers
load paging

# on_noexec COMMAND...: the mount is the command's own, and is gone with it.
on_noexec() {
    local as_root=()
    ((EUID == 0)) || as_root=(--map-root-user)
    # shellcheck disable=SC2016 # for the inner shell
    TMPDIR=$PWD/mount PAGELAB_CACHE=$PWD/mount unshare "${as_root[@]}" --mount \
        sh -c 'mount -t tmpfs -o noexec none "$TMPDIR" && "$@"' - "$@"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir mount
    on_noexec true || skip "this user cannot mount"
    copy_reference work
}

@test "sim works on a noexec mount, from the cache too, and still in the sandbox" {
    mkdir -m 777 open
    write_policy work writes \
        "extern int creat(const char *, int); return creat(\"$PWD/open/made\", 0600) >= 0;"
    write_policy work networks 'extern int socket(int, int, int); return socket(1, 1, 0) >= 0;'
    # shellcheck disable=SC2016 # for the inner shell
    run -0 --separate-stderr on_noexec bash -ec 'for policy in writes networks; do
        "$0" sim work --policy $policy --frames 2 --refs "1 2 3 1" --format json; done' "$BUILD/pagelab"
    equals "$(jq .faults <<<"$output" | xargs)" "4 4"
    [[ ! -e open/made ]]
}

@test "check works on a noexec mount, and names the line of a memory error" {
    write_policy work overruns 'static char few[3]; __builtin_memset(few, 0, frame_count() + 3); return 0;'
    run -1 on_noexec "$BUILD/pagelab" check work
    equals "${lines[-1]}" "13 passed, 1 failed, 0 not written"
    contains "$output" "in choose at student/overruns.c:6"
}

@test "on a noexec mount, doctor says that plain starts are in use" {
    run -0 on_noexec "$BUILD/pagelab" doctor
    contains "$output" 'plain starts are in use'
}

@test "grade works on a noexec mount" {
    run -0 on_noexec "$BUILD/pagelab" grade work --only first-fault
}
