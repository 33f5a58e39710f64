#!/usr/bin/env bats
# A compiler outside /usr, with a C library of its own, as conda installs one.

load helpers

# Under root the tools run as another user, who cannot enter the folders that bats makes.
setup() {
    prefix=$(mktemp -d)
    sysroot=$prefix/x86_64-own-linux-gnu/sysroot
    mkdir -p "$prefix"/{bin,include,share,notes} "$sysroot/usr/include"
    touch "$prefix"/{include,share,notes}/own.h "$sysroot/usr/include/own.h"
    chmod -R a+rX "$prefix"
    export PAGELAB_CACHE=$BATS_FILE_TMPDIR/cache
    cd "$BATS_TEST_TMPDIR" || return
}

teardown() {
    rm -rf "$prefix"
}

# install_gcc LINE: the system's gcc behind a line of shell, first in PATH.
install_gcc() {
    printf '#!/bin/sh\n%s\nexec %s "$@"\n' "$1" "$(command -v gcc)" >"$prefix/bin/gcc"
    chmod 755 "$prefix/bin/gcc"
    PATH=$prefix/bin:$PATH
}

simulate() {
    pagelab sim "$1" --policy fifo --frames 3 --refs '1 2 3 4'
}

@test "doctor is not ready if gcc builds kernels, but no program for the host" {
    install_gcc 'case "$*" in *-no-pie*) echo "cannot find crt1.o" && exit 1 ;; esac'
    run -3 pagelab doctor
    contains "$output" 'ok    boot'
    contains "$(grep -A 1 '^FAIL  sim' <<<"$output")" crt1.o
    equals "${lines[-1]}" 'Not ready to grade: 1 problem.'
}

@test "a compiler reads its own headers, and nothing else of the folder that it lies in" {
    install_gcc "head $prefix/include/own.h $sysroot/usr/include/own.h >/dev/null || exit"
    run -0 simulate "$ROOT/reference"
    contains "$output" '4 faults'
    pagelab doctor | grep -q '^on  *landlock' || skip 'this host has no Landlock'
    for folder in share notes; do
        copy_reference .
        echo "#include \"$prefix/$folder/own.h\"" >>student/fifo.c
        run -1 simulate .
        contains "$output" 'own.h: Permission denied'
    done
}

@test "check uses the system's gcc if the first one does not see libcheck" {
    install_gcc 'case "$*" in *-lcheck*) echo "cannot find -lcheck" && exit 1 ;; esac'
    run -0 pagelab check "$ROOT/reference"
    contains "$output" ' 0 failed, 0 not written'
}

@test "staff files that lie among a compiler's libraries are not taken for protected" {
    install_gcc :
    copy_reference "$prefix/lib/reference"
    chmod -R a+rX "$prefix"
    run -3 pagelab doctor --reference "$prefix/lib/reference"
    contains "$output" 'FAIL  secrets'
}

@test "make builds the grader with the system's gcc if the first one does not see its libraries" {
    install_gcc "[ \"\$1\" = -print-sysroot ] && echo $sysroot; exit 1"
    CC=gcc make -s -C "$ROOT" BUILD="$PWD" "$PWD/release/grader/base/json.o"
    [[ -s release/grader/base/json.o ]]
}
