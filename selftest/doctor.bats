#!/usr/bin/env bats
# pagelab doctor

load helpers

# Under root the tools run as another user, who cannot enter the folders that bats makes.
setup() {
    tools=$(mktemp -d)
    chmod 755 "$tools"
    cd "$BATS_TEST_TMPDIR" || return
}

teardown() {
    rm -rf "$tools"
}

# doctor_without TOOL: with a PATH that has every other tool.
doctor_without() {
    local tool
    for tool in {,x86_64-linux-gnu-}{gcc,as,ld,objcopy} bochs-bin gdb gdb-multiarch head; do
        [[ $tool == *$1* ]] || ! command -v "$tool" >/dev/null || ln -sf "$(command -v "$tool")" "$tools/"
    done
    PATH=$tools pagelab doctor
}

# A home like the handout's, with no reference. It shares the checkout's cache of built kernels.
make_home() {
    mkdir -p home/tests/public home/build "$BUILD/cache"
    cp -r "$ROOT"/{skeleton,grader} home/
    cp "$ROOT/tests/public/first-fault.test" home/tests/public/
    printf '%s\n' '[rubric]' 'format = 1' 'title = T' '[part paging]' 'title = P' 'public = 1' \
        >home/tests/rubric.ini
    ln -s "$BUILD/cache" home/build/cache
    export PAGELAB_HOME=$PWD/home
}

# pretend PROGRAM TEXT: it prints TEXT, whatever it is asked.
pretend() {
    printf '#!/bin/sh\necho "%s"\n' "$2" >"$tools/$1"
    chmod 755 "$tools/$1"
}

# is_refused NAME CAUSE
is_refused() {
    PATH=$tools:$PATH run -3 pagelab doctor
    contains "$(grep "^FAIL  $1" <<<"$output")" "$2"
    PATH=$tools:$PATH run -3 pagelab grade "$ROOT/reference" --only first-fault
    contains "$output" "$2"
}

@test "doctor names each tool's version and each protection, and boots" {
    run -0 pagelab doctor
    contains "$output" "$(gdb --version | head -n 1)"
    grep -E '^ok +bochs +Bochs x86 Emulator [0-9]' <<<"$output"
    equals "$(grep -cE '^(on|off) +(landlock|seccomp|user) ' <<<"$output")" 3
    grep -E '^ok +boot .*student/fault.c:[0-9]+ in vm_fault' <<<"$output"
    equals "${lines[-1]}" 'Ready to grade.'
}

@test "doctor names the package of a tool that is missing" {
    local pair
    for pair in gdb:gdb-minimal bochs:bochs-term objcopy:binutils; do
        rm -f "$tools"/*
        run -3 doctor_without "${pair%:*}"
        contains "$(grep -A 1 "^FAIL  ${pair%:*}" <<<"$output")" "${pair#*:}"
        equals "${lines[-1]}" 'Not ready to grade: 1 problem.'
    done
}

@test "an unknown Bochs or GDB, or a Bochs with no debugger, is refused by name" {
    local version
    for version in 2.6.11 3.1 3.0.devel; do
        pretend bochs-bin "-rc filename, Bochs x86 Emulator $version"
        is_refused bochs "Emulator $version is an unknown version"
    done
    pretend bochs-bin 'Bochs x86 Emulator 2.8'
    is_refused bochs 'built without its debugger'
    rm "$tools/bochs-bin"
    pretend gdb 'GNU gdb (GDB) 17.1'
    pretend gdb-multiarch 'GNU gdb (GDB) 17.1'
    is_refused gdb '17.1 is an unknown version'
}

@test "Bochs is asked for its version once, and again when it has changed" {
    pretend bochs-bin '-rc filename, Bochs x86 Emulator 2.8'
    # Each start has another number.
    sed -i 's/Emulator/& $$/' "$tools/bochs-bin"
    first=$(PATH=$tools:$PATH pagelab doctor | grep '^ok  *bochs')
    equals "$(PATH=$tools:$PATH pagelab doctor | grep '^ok  *bochs')" "$first"
    pretend bochs-bin '-rc filename, Bochs x86 Emulator 9.9'
    is_refused bochs 'unknown version'
}

@test "doctor tells when hidden tests have no protection" {
    PAGELAB_SANDBOX_OFF=landlock,seccomp,user run -3 pagelab doctor
    equals "$(grep -cE '^off .*switched off by PAGELAB_SANDBOX_OFF' <<<"$output")" 3
    contains "$(grep -A 1 '^FAIL  secrets' <<<"$output")" --allow-unprotected
}

@test "doctor needs no reference, but the results recorded in its place" {
    make_home
    run -0 pagelab doctor
    contains "$output" '1 public and 0 hidden, compared with recorded results'
    contains "$output" 'ok    boot'
    sed 's/^require = writes = 0/victims = reference/' -i home/tests/public/first-fault.test
    run -3 pagelab doctor
    grep -E '^FAIL  tests .*first-fault.*reference' <<<"$output"
}

@test "doctor finds a Bochs that cannot boot, and files that are missing" {
    make_home
    sed -i 's/^display_library: .*/display_library: absent/' home/grader/machine/bochsrc
    rm home/grader/report/templates/failure.html
    run -3 pagelab doctor
    contains "$(grep '^FAIL  reports' <<<"$output")" templates/failure.html
    contains "$(sed -n '/^FAIL  boot/,$p' <<<"$output")" bochs-term
    PAGELAB_HOME=$PWD run -3 pagelab doctor
    contains "$output" 'set PAGELAB_HOME'
}
