#!/usr/bin/env bats
# Each form in which students send their work gets the clean form's results, through a real boot.

load helpers

grade() {
    pagelab grade "$1" --only clock-textbook --jobs 1 --format json 2>/dev/null
}

# What a student's points rest on, down to the emulated ticks.
outcome() {
    jq -c '[.score, .max_score, [.tests[] | .name, .status, .ticks, .facts]]' "$@"
}

setup_file() {
    grade "$ROOT/reference" >"$BATS_FILE_TMPDIR/clean.json"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    copy_reference work
}

# scores_as_clean PATH: leaves the results in results.json.
scores_as_clean() {
    grade "$1" >results.json
    equals "$(outcome results.json)" "$(outcome "$BATS_FILE_TMPDIR/clean.json")"
}

# reads_as_clean PATH: besides, the very same sources were built and nothing drew a warning.
reads_as_clean() {
    scores_as_clean "$1"
    equals "$(jq -c '[.hashes.submission, .warnings]' results.json)" \
        "$(jq -c '[.hashes.submission, []]' "$BATS_FILE_TMPDIR/clean.json")"
}

# is_refused PATH REASON
is_refused() {
    run -2 pagelab grade "$1" --only clock-textbook
    contains "$output" "$2"
}

@test "a zip and a tar.gz, wrapped in extra folders" {
    mkdir -p "my läb/final (2)"
    mv work/student "my läb/final (2)"
    zip -qr work.zip "my läb"
    tar -czf work.tar.gz "my läb"
    reads_as_clean "my läb"
    reads_as_clean work.zip
    reads_as_clean work.tar.gz
}

@test "an archive within an archive" {
    tar -czf work.tgz work
    zip -q upload.zip work.tgz
    reads_as_clean upload.zip
}

@test "the whole handout, with its build leftovers" {
    cp -r "$ROOT"/{skeleton,grader,Makefile} work
    mkdir -p work/tests work/build/cache
    cp -r "$ROOT/tests/public" work/tests
    cp -r "$ROOT/skeleton/student" work/build/cache
    touch work/student/{clock.o,clock.d,clock.c~,.clock.c.swp}
    zip -qr work.zip work
    reads_as_clean work.zip
}

@test "student/ alone, and its loose files" {
    (cd work/student && zip -q ../../loose.zip ./*)
    reads_as_clean work/student
    reads_as_clean loose.zip
}

@test "what macOS adds to a zip" {
    mkdir -p __MACOSX/work/student
    printf '\0\5\26\7\0\2' | tee {__MACOSX/work,work}/student/._clock.c >work/.DS_Store
    zip -qr work.zip work __MACOSX
    reads_as_clean work.zip
}

@test "CRLF, a BOM and UTF-16" {
    sed -i 's/$/\r/' work/student/*
    sed -i '1s/^/\xEF\xBB\xBF/' work/student/{clock.c,pager.h}
    iconv -f UTF-8 -t UTF-16 -o work/student/fault.c "$ROOT/reference/student/fault.c"
    iconv -f UTF-8 -t UTF-16BE -o work/student/pager.c "$ROOT/reference/student/pager.c"
    reads_as_clean work
}

@test "Latin-1 comments" {
    printf '/* Gr\xF6\xDFe */\n' >>work/student/clock.c
    scores_as_clean work
}

@test "other letter case, in names and in #include" {
    sed -i 's/pager\.h"/Pager.H"/' work/student/*.c
    grep -q 'Pager\.H' work/student/fault.c
    mv work/student/clock.c work/student/Clock.C
    mv work/student/pager.h work/student/PAGER.H
    mv work/student work/Student
    zip -qr WORK.ZIP work
    reads_as_clean WORK.ZIP
}

@test "extra .c and .h files of the student's own" {
    mkdir work/student/lib
    echo 'int twice(int number);' >work/student/lib/twice.h
    printf '#include "twice.h"\nint twice(int n) { return 2 * n; }\n' >work/student/lib/twice.c
    printf '#include "lib/twice.h"\nint four(void) { return twice(2); }\n' >>work/student/clock.c
    scores_as_clean work
}

@test "a missing file falls back to its stub, with a warning" {
    rm work/student/nfu.c
    scores_as_clean work
    equals "$(jq -r '.warnings[]' results.json)" "nfu.c is missing, so its stub is used"
    rm work/student/clock.c
    run -1 grade work
    equals "$(jq -c '[.score, .tests[0].status]' <<<"$output")" '[0,"fail"]'
}

# has_clean_sources PATH WARNING: the reference's very sources are built, and the report says how.
has_clean_sources() {
    scores_as_clean "$1"
    equals "$(jq .hashes.submission results.json)" "$(jq .hashes.submission "$BATS_FILE_TMPDIR/clean.json")"
    contains "$(jq -r '.warnings[]' results.json)" "$2"
}

@test "work in a renamed folder of the handout, beside stubs that an editor saved again" {
    cp -r "$ROOT"/{skeleton,grader,tests} work
    mv work/student work/my-solution
    cp -r "$ROOT/skeleton/student" work
    sed -i 's/    /\t/; s/$/\r/' work/student/*
    has_clean_sources work "my-solution/ is graded, because student/ holds only the stubs"
    mv work/my-solution/* work
    has_clean_sources work "the top folder is graded"
}

@test "work in a misnamed archive beside the stubs" {
    tar -czf final-1 work
    mkdir up
    cp -r "$ROOT/skeleton/student" final-1 up
    has_clean_sources up "final-1/work/student/ is graded"
}

@test "misnamed files, backups and a scratch program" {
    cd work/student
    cp fault.c fault_old.c
    cp clock.c first_try.c
    mv fault.c 'fault (1).c'
    cp "$ROOT/skeleton/student/fault.c" .
    for name in evict.c pager.h lowest.h; do mv "$name" "$name.txt"; done
    cp pin.c 'Copy of pin.c'
    mv fork.c fork-1.c
    printf '#include <stdio.h>\nint main(void) { return puts("hi"); }\n' >test.c
    cd ../..
    has_clean_sources work "fault (1).c is built as fault.c, which is still the stub"
    equals "$(jq '.warnings | length' results.json)" 9
}

@test "code that was moved out of a file which is then left out" {
    cat work/student/fork.c >>work/student/fault.c
    rm work/student/fork.c
    scores_as_clean work
}

@test "a Shift-JIS comment, and a header with a name in GBK" {
    local name=$'\xB9\xA4\xBE\xDF.h'
    mv work/student/lowest.h "work/student/$name"
    LC_ALL=C sed -i "s/lowest\.h/$name/" work/student/*.c
    LC_ALL=C sed -i '1s|.*|// \x95\x5C|' work/student/clock.c
    LC_ALL=C zip -qr work.zip work
    scores_as_clean work.zip
    contains "$(jq -r '.warnings[]' results.json)" "is read as 工具.h"
}

@test "of two candidates that differ, student/ is graded and both are named" {
    copy_reference work/final
    echo 'int more;' >>work/final/student/clock.c
    has_clean_sources work "student/ and final/student/ both hold work, and differ in clock.c"
}

@test "traversal is refused, and a link to the outside is skipped" {
    tar -cf up.tar --transform 's|^work/student/pin.c|../pin.c|' -P work
    is_refused up.tar "../pin.c leads out of the archive"
    ln -s "$BATS_TEST_TMPDIR" work/manuals
    zip -qry link.zip work
    has_clean_sources link.zip "work/manuals is a link"
}

@test "archives past the limits are refused" {
    truncate -s 101M large.zip
    is_refused large.zip "large.zip: it is larger than the limit of 104857600 bytes"
    truncate -s 300M work/core
    tar -cSf sparse.tar work
    is_refused sparse.tar "work/core takes the archive past the limit of 268435456 bytes"
    touch empty
    yes empty | head -n 20001 | tar --hard-dereference -cf many.tar -T -
    is_refused many.tar "more than the limit of 20000 files"
}
