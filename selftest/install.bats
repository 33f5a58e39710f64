#!/usr/bin/env bats
# Slow
# make install, make deb, the manual page and the completion. Nothing is installed on the host.

load helpers

TESTS='first-fault,clock-seeded'

setup() {
    unset PAGELAB_HOME
    # Not bats's own folder, which other users cannot enter.
    WORK=$(mktemp -d "${TMPDIR:-/tmp}/pagelab-install-XXXXXX")
    chmod 755 "$WORK"
    cd "$WORK" || return
    export PAGELAB_CACHE=$BATS_FILE_TMPDIR
}

teardown() {
    rm -rf "$WORK"
}

# from_checkout ARGUMENT...: make, with the program that is under test as it is.
from_checkout() {
    mkdir -p "$WORK/build"
    cp "$BUILD/pagelab" "$WORK/build"
    make -s -C "$ROOT" BUILD="$WORK/build" -o "$WORK/build/pagelab" "$@"
}

# grades_the_reference PROGRAM: on a public test, and on a hidden one that boots the reference too.
grades_the_reference() {
    copy_reference "$WORK/work"
    "$1" grade "$WORK/work" --only "$TESTS" --ignore-needs --format json >results.json
    equals "$(jq -r '[.tests[] | .suite + " " + .status] | sort | join(",")' results.json)" \
        "hidden pass,public pass"
}

needs_root() {
    ((EUID == 0)) || skip "only root can act as other users"
}

# as_stranger GROUP COMMAND...
as_stranger() {
    setpriv --reuid 54321 --regid 54321 --groups "$1" env -u PAGELAB_CACHE HOME=/ "${@:2}"
}

@test "an install from a copy of the sources works with that copy gone, from any folder" {
    prefix="$WORK/it's here"
    mkdir copy
    tar -c -C "$ROOT" --anchored --exclude=./build --exclude=./.git . | tar -x -C copy
    make -s -C copy install PREFIX="$prefix" BUILD=build CFLAGS=-O0 V=1
    rm -rf copy
    mkdir elsewhere
    ln -s "$prefix/bin/pagelab" elsewhere/pagelab
    cd elsewhere
    grades_the_reference ./pagelab

    # Each of these reads files of its own at run time.
    run -0 ./pagelab grade ../work --only first-fault --format html
    contains "$output" "</html>"
    run -0 ./pagelab sim ../work --policy fifo --frames 1 --refs "1 2 1" --format json
    equals "$(jq .faults <<<"$output")" 3
    run -0 ./pagelab debug ../work first-fault <<<$'tbreak vm_fault\ncontinue\ncoremap 0'
    contains "$output" "frame 0: no page"
    [[ -x $prefix/share/pagelab/scripts/slurm-batch ]]
}

@test "the package installs, grades, and is purged without a trace" {
    needs_root
    from_checkout deb
    package=$(echo "$WORK"/build/pagelab_*.deb)
    equals "$(stat -c %a "$package")" 600
    contains "$(dpkg-deb --field "$package" Depends)" libjansson4
    contains "$(dpkg-deb --field "$package" Depends)" bochs-term
    equals "$(dpkg-deb --field "$package" Recommends)" 'git, tzdata'
    contains "$(apt-get --simulate install "$package")" "Inst pagelab"

    mkdir -p root/etc root/var/lib/dpkg
    touch root/etc/{group,passwd}
    dpkg=(dpkg --root "$WORK/root" --log /dev/null --force-script-chrootless --force-depends)
    "${dpkg[@]}" --install "$package"
    "${dpkg[@]}" --install "$package"
    grades_the_reference root/usr/bin/pagelab
    group=$(grep '^pagelab:' root/etc/group | cut -d : -f 3)
    equals "$(stat -c '%a %g' root/usr/share/pagelab/{reference,tests/hidden} | uniq)" "750 $group"
    "${dpkg[@]}" --purge pagelab
    [[ ! -e root/usr ]]
}

@test "only the installer and the staff's group can read the solution and the hidden tests" {
    needs_root
    from_checkout install PREFIX="$WORK/usr" STAFF_GROUP=mail
    solved=$(grep -rlF 'mutex_acquire(&pager_lock)' usr)
    contains "$solved" reference/student/fault.c
    run as_stranger 54321 grep -rlF -e 'mutex_acquire(&pager_lock)' -e '[steps]' -s usr --exclude-dir={bin,doc,public}
    equals "$output" ""
    run as_stranger 54321 find usr -name '*-seeded.test'
    lacks "$output" seeded
    run -2 as_stranger 54321 usr/bin/pagelab list
    contains "$output" "Permission denied"
    run -0 as_stranger mail usr/bin/pagelab list
    contains "$output" clock-seeded

    SUDO_UID=54321 from_checkout install PREFIX="$WORK/usr"
    run -0 as_stranger 54321 usr/bin/pagelab list
}

@test "installing again and uninstalling remove what was installed, and nothing else" {
    home=stage/opt/share/pagelab
    from_checkout install PREFIX=/opt DESTDIR="$WORK/stage"
    [[ -f stage/opt/share/man/man1/pagelab.1 ]]
    [[ -f stage/opt/share/bash-completion/completions/pagelab ]]
    touch "$home/tests/hidden/mine.test" "$home/tests/public/old.test" stage/opt/bin/other
    echo share/pagelab/tests/public/old.test >>"$home/installed-files"
    run -2 from_checkout install PREFIX=/opt DESTDIR="$WORK/stage" STAFF_GROUP=no-such-group
    contains "$output" no-such-group
    [[ -x stage/opt/bin/pagelab ]]

    from_checkout install PREFIX=/opt DESTDIR="$WORK/stage"
    [[ ! -e $home/tests/public/old.test ]]
    from_checkout uninstall PREFIX=/opt DESTDIR="$WORK/stage"
    equals "$(find stage -type f | sort)" "stage/opt/bin/other"$'\n'"$home/tests/hidden/mine.test"
    run -2 from_checkout uninstall PREFIX=/opt DESTDIR="$WORK/stage"
    contains "$output" "not installed"
}

commands() {
    pagelab --help | sed -n 's/^  \([a-z]*\) .*/\1/p'
}

options_of() {
    pagelab "$1" --help | grep -o '^  --[a-z-]*' | tr -d ' ' | sort
}

# offers WORD...: what bash would offer for the last word.
offers() {
    bash -s "$BUILD/pagelab" "$@" <<'EOF' | sort
source "$ROOT/packaging/completion.bash"
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
_pagelab
printf '%s\n' "${COMPREPLY[@]}"
EOF
}

@test "the manual page has every command, each with exactly its options" {
    page=$ROOT/packaging/pagelab.1
    equals "$(groff -man -ww -z "$page" 2>&1)" ""
    equals "$(sed -n 's/^\.SS \([a-z]*\).*/\1/p' "$page")" "$(commands)"
    for command in $(commands); do
        found=$(awk -v name="$command" '/^\.S[SH]/ { inside = $2 == name } inside' "$page" |
            sed 's/\\-/-/g' | grep -o -e '--[a-z-]*' | sort -u)
        equals "$command: $found" "$command: $(options_of "$command")"
    done
}

@test "the completion offers every command, option, policy and test" {
    export PAGELAB_HOME=$ROOT
    equals "$(offers '')" "$(commands | sort)"
    for command in $(commands); do
        equals "$(offers "$command" -- | grep -v -x -e --help)" "$(options_of "$command")"
    done
    equals "$(offers replay . --policy '')" \
        "$(grep -ho '\.name = "[^"]*"' "$ROOT"/skeleton/student/*.c | cut -d '"' -f 2 | sort)"
    equals "$(offers debug --start --seed 3 . first-f)" first-fault
    equals "$(offers grade . --format = j | xargs)" "json junit"
    mkdir "two words"
    equals "$(offers grade tw)" "two words"
}
