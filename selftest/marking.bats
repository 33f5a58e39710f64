#!/usr/bin/env bats
# A mistake costs once, where it was made.
# Slow

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# grade STATUS FOLDER OPTION...
grade() {
    run "-$1" --separate-stderr pagelab grade "${@:2}" --jobs 1 --format json
}

is() {
    equals "$(jq -c "$1" <<<"$output")" "$2"
}

# statuses NAME=STATUS...
statuses() {
    equals "$(jq -r '.tests[] | "\(.name)=\(.status)"' <<<"$output" | sort | xargs)" \
        "$(printf '%s\n' "$@" | sort | xargs)"
}

# slip MUTANT LEAST CAUSE: its full grade, which has that one cause.
slip() {
    make_mutant "$1" work
    run -1 --separate-stderr pagelab grade work --jobs 1 --out out
    equals "$(sed -n '/^Causes/,/^$/p' <<<"$output" | grep -c '^ .*tests\?)$')" 1
    contains "$(sed -n 4p <<<"$output")" "$3"
    jq -e ".score >= $2 and .score < 100 and all(.tests[]; .status != \"skip\")" out/results.json
}

# with_tests TEST...: a folder that has only these, in one part.
with_tests() {
    local name
    mkdir -p tests/public
    printf '[part all]\npublic = 12\n' >tests/rubric.ini
    for name in "$@"; do
        sed '/^needs/d; s/^part = .*/part = all/' "$ROOT"/tests/*/"$name.test" >"tests/public/$name.test"
    done
}

# A home with no reference, as the handout is.
go_home() {
    mkdir -p home/build home/tests "$BUILD/cache"
    cp -r "$ROOT"/{skeleton,grader} home/
    cp -r "$ROOT"/tests/{public,rubric.ini} home/tests/
    ln -s "$BUILD/cache" home/build/cache
    pagelab record home/tests/expected
    export PAGELAB_HOME=$PWD/home
}

# bats test_tags=long
@test "a missing semicolon costs the tests of its policy" {
    slip semicolon-missing 95 'student/aging.c does not build'
    contains "$output" "aging.c:10:20: error: expected ';'"
}

# bats test_tags=long
@test "a wrong FIFO costs the tests of FIFO, and is blamed" {
    slip lifo-for-fifo 93 'fault-count in fifo-textbook, see student/fifo.c'
    lacks "$output" needless-write
    contains "$output" 'NOTE carried: student/fifo.c'
}

# bats test_tags=long
@test "needless writes cost the tests about them, and are a note in the others" {
    slip clean-page-written 85 'needless-write in evict-clean'
    output=$(<out/results.json)
    is '.notes[0] | [.kind, .file, .line]' '["needless-write","student/evict.c",17]'
    is '.tests[] | select(.name == "swap-random") | [.status, .excuses[].kind]' '["pass","needless-write"]'
}

# bats test_tags=long
@test "a leak costs the tests about it, and is a note in the others" {
    slip slots-leaked-at-exit 85 'swap-accounting in read-error, see student/evict.c:12'
    contains "$output" 'NOTE leak: student/evict.c:12'
}

# bats test_tags=long
@test "policies and the bitmap earn their points with no pager" {
    slip fault-not-written 20 'vm_fault is not written yet'
}

@test "the stubs earn nothing, and nor does a stub beside the reference's other files" {
    grade 1 "$ROOT/skeleton" --suite public
    is '[.score, .notes]' '[0,[]]'
    copy_reference work
    cp "$ROOT"/skeleton/student/{swap_bitmap,clock}.c work/student/
    grade 1 work --only slots-every-one,clock-textbook,swap-round-trip,shootdown-accessed-bit
    statuses slots-every-one=fail clock-textbook=fail swap-round-trip=pass shootdown-accessed-bit=pass
    is '[.notes[].file] | sort' '["student/clock.c","student/swap_bitmap.c"]'
}

# bats test_tags=long
@test "the first two parts earn their points before Clock is written" {
    "$ROOT/scripts/stages" "$BUILD/pagelab" 2
}

# bats test_tags=long
@test "every other solution's pieces work with the reference's" {
    local solution
    for solution in "$ROOT"/reference/alternatives/*; do
        rm -rf pager policies
        cp -r "$solution" pager && cp -r "$solution" policies
        cp "$ROOT"/skeleton/student/{fifo,swap_bitmap}.c pager/student/
        echo 'not C' >>policies/student/fault.c
        grade 0 pager --only swap-round-trip
        grade 1 policies --only wsclock-small,slots-every-one
        statuses wsclock-small=pass slots-every-one=pass
    done
}

@test "pieces are found wherever their code has moved" {
    make_mutant fault-not-written work
    mkdir work/student/lib
    cat work/student/swap_bitmap.c >>work/student/daemon.c
    : >work/student/swap_bitmap.c
    echo 'unsigned state_after(unsigned hand, unsigned count) { return (hand + 1) % count; }' \
        >work/student/lib/step.c
    sed -i 's/(hand + 1) % frame_count()/state_after(hand, frame_count())/
        1a unsigned state_after(unsigned, unsigned);' work/student/clock.c
    grade 0 work --only clock-textbook,slots-every-one
    echo 'not C' >>work/student/lib/step.c
    cp "$ROOT/reference/student/fault.c" work/student/
    grade 1 work --only clock-textbook,first-fault
    statuses clock-textbook=fail first-fault=pass
}

@test "a policy's own mistake shows behind an unwritten pager, and two mistakes are two causes" {
    make_mutant fault-not-written work
    patch --silent -d work -p1 <"$ROOT/reference/mutants/clock-hand-reset.patch"
    run -1 pagelab grade work --only first-fault,clock-textbook,lru-textbook --jobs 1
    contains "$output" 'fault-count in clock-textbook, see student/clock.c (1 test)'
    contains "$output" 'vm_fault is not written yet (1 test)'
    contains "$output" 'student/clock.c: it fails on the reference'
}

@test "a file that does not link, or clashes with another, costs only its tests, with status 1" {
    copy_reference work
    echo 'int nowhere(void); int odd(void) { return nowhere(); }' >>work/student/lru.c
    echo 'int both;' | tee -a work/student/clock.c >>work/student/nfu.c
    echo 'not C' >>work/student/swap_bitmap.c
    grade 1 work --only 'lru-textbook,clock-textbook,nfu-small,first-fault,swap-round-trip,swap-full'
    statuses lru-textbook=fail nfu-small=fail swap-full=fail clock-textbook=pass first-fault=pass swap-round-trip=pass
    is '[.tests[] | select(.status == "fail").rule] | unique' '["build"]'
    is '[.notes[] | select(.kind == "build").file] | sort' \
        '["student/lru.c","student/nfu.c","student/swap_bitmap.c"]'
    run -1 pagelab grade work --only first-fault
    contains "$output" "undefined reference to \`nowhere'"

    run -0 pagelab sim work --policy clock --frames 3 --refs '0 1 2 3'
    contains "$output" '4 faults'
    contains "$output" 'student/nfu.c is left out'
    run -0 pagelab replay work --policy clock --frames 3 --refs '0 1 2 3'
    # The debugger has only the submission's own kernel.
    cp "$ROOT/reference/student/swap_bitmap.c" work/student
    run -1 pagelab debug work lru-textbook </dev/null
    contains "$output" nowhere
    run -1 pagelab debug work clock-textbook </dev/null
    contains "$output" 'clock-textbook passes.'
}

@test "sim and check work for the files that build" {
    make_mutant semicolon-missing work
    echo 'not C' >>work/student/swap_bitmap.c
    run -1 pagelab sim work --policy aging --frames 3 --refs '0 1'
    contains "$output" "expected ';'"
    run -1 pagelab check work
    contains "$output" "expected ';'"
    contains "$output" 'FAIL  aging: it does not build'
    contains "$output" 'FAIL  swap bitmap: it does not build'
    contains "$output" '11 passed, 2 failed'
}

@test "a mistake that no test is about still costs once, also after a regrade" {
    with_tests swap-random swap-change-again shootdown-accessed-bit first-fault
    mkdir class
    make_mutant dirty-for-good class/wasteful
    make_mutant clock-hand-reset class/wrong
    sed -i 's/!frame_take_accessed(frame)/true/' class/wrong/student/clock.c
    run -1 pagelab batch class --tests tests --out out --jobs 1
    output=$(cat out/staff/*/results.json)
    is '[.score, (.tests[] | select(.charged) | .name, .rule)]' \
        $'[9,"swap-change-again","needless-write"]\n[9,"shootdown-accessed-bit","fault-count"]'
    with_tests swap-keeps-copy clock-textbook
    run -1 pagelab batch class --tests tests --out out --jobs 1
    output=$(cat out/staff/*/results.json)
    is '[.tests[] | select(.status != "pass").name]' $'["swap-keeps-copy"]\n["clock-textbook"]'
}

@test "lost data fails a test whatever it is about, and debug stops at a note" {
    make_mutant dirty-lost-after-swap-in work
    grade 1 work --only pin-stays,swap-reuse-slots,swap-keeps-copy
    is '[.tests[] | select(.status == "fail").rule] | unique' '["lost-write"]'
    make_mutant clean-page-written wasteful
    run -0 pagelab debug wasteful mapped-file <<<backtrace
    contains "$output" 'The rule needless-write is broken'
    contains "$output" 'in write_back'
}

@test "a race that a bug keeps from happening is that bug's consequence, not an error" {
    make_mutant accessed-never-cleared work
    grade 1 work --only shootdown-accessed-bit,shootdown-busy-tick
    is '[.tests[].cause]' '[null,"shootdown-accessed-bit"]'
    grade 3 work --only shootdown-busy-tick
}

@test "--fail-fast ends at the same test however many run side by side" {
    make_mutant dirty-lost-after-swap-in work
    grade 1 work --fail-fast
    local first=$output
    is '[.tests[] | select(.status != "skip") | .name + " " + .status] | sort' \
        '["evict-clean pass","first-fault pass","swap-round-trip fail"]'
    run -1 --separate-stderr pagelab grade work --fail-fast --jobs 6 --format json
    equals "$(without_seconds <<<"$output")" "$(without_seconds <<<"$first")"
    grade 0 "$ROOT/reference" --fail-fast --only 'swap-*'
}

@test "marking = skip marks as the first release did" {
    cp -r "$ROOT/tests" tests
    sed -i 's/^\[rubric\]/&\nMarking: SKIP/' tests/rubric.ini
    make_mutant lifo-for-fifo lifo
    grade 1 lifo --tests tests
    is '[(.score | round), (.tests[] | select(.status == "fail").name), .notes]' '[2,"evict-clean",[]]'
    grade 1 lifo --tests tests --only evict-clean,swap-round-trip --ignore-needs
    statuses evict-clean=fail swap-round-trip=fail
    make_mutant semicolon-missing slip
    grade 1 slip --tests tests
    is .score 0
    make_mutant clean-page-written wasteful
    grade 1 wasteful --tests tests --only swap-random
}

@test "at home the score is a lower bound, and a wrong FIFO is still the cause" {
    make_mutant lifo-for-fifo lifo
    make_mutant semicolon-missing slip
    go_home
    run -1 pagelab grade lifo --only first-fault,evict-clean,fifo-textbook --jobs 1
    contains "$output" 'fault-count in fifo-textbook, see student/fifo.c:12 (2 tests)'
    contains "$output" 'This score is a lower bound'
    grade 1 slip --only 'aging-*,lru-textbook'
    is '[(.tests[] | select(.score > 0).name), .notes[].kind]' '["lru-textbook","build"]'
    grade 1 "$ROOT/skeleton" --only 'first-fault,*-textbook'
    is .notes '[]'
}

@test "every format shows the notes, and a student's nothing of a hidden test" {
    local format
    make_mutant clean-page-written work
    for format in text json html junit gradescope; do
        run -0 pagelab grade work --only elf-program --format "$format"
        contains "$output" 'It harms no data'
        contains "$output" student/evict.c
        run -0 --separate-stderr pagelab grade work --only swap-random --format "$format" --audience student
        lacks "$output" evict.c
        lacks "$output" 'although page'
    done
    lacks "$(jq -r .output <<<"$output")" needless-write
    grade 0 work --only swap-random --audience student
    is '.notes[] | [.kind, .file, .line]' '["needless-write","",0]'
}

@test "the class page groups students by cause" {
    mkdir class
    make_mutant clock-hand-reset class/one
    make_mutant clock-hand-reset class/two
    sed -i '1i /* Another line. */' class/two/student/clock.c
    make_mutant semicolon-missing class/three
    run -1 pagelab batch class --out out --only 'clock-*,aging-small' --jobs 1
    equals "$(xmllint --html --xpath '//details[@class="cause"]/summary/strong/text() |
        //details[@class="cause"]/summary/span/text() | //details[@class="cause"]//a/text()' \
        out/class.html 2>/dev/null | xargs)" \
        '2 of 3 fault-count in clock-textbook one two 1 of 3 student/aging.c does not build three'
    contains "$(<out/grades.csv)" 'student/aging.c does not build'
}

@test "a correct solution gets its own and its checked kernel, and no mixture" {
    export PAGELAB_CACHE=$PWD/cache
    grade 0 "$ROOT/reference/alternatives/blind" --only 'swap-*'
    is '[.notes, ([.tests[] | has("ticks")] | all)]' '[[],true]'
    equals "$(find cache -name kernel.bin | wc -l)" 2
}

@test "a test's files must be the assignment's" {
    with_tests clock-textbook
    sed -i 's/^files.*/Files: Student\/CLOCK.C, pin.c/' tests/public/*
    pagelab list --tests tests
    sed -i 's/CLOCK/clok/' tests/public/*
    run -2 pagelab list --tests tests
    contains "$output" 'clock-textbook.test:5: "clok.c" is no .c file'
    sed -i 's/clok/lru/' tests/public/*
    run -2 pagelab list --tests tests
    contains "$output" 'uses the policy clock, which is not in lru.c'
}
