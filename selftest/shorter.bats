#!/usr/bin/env bats
# Assignments with fewer or more parts, and the staff guide's term.
# Slow

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir -p course/build "$BUILD/cache"
    cp -r "$ROOT"/{ASSIGNMENT.md,Makefile,docker,docs,grader,handout,mk,packages,reference,scripts,skeleton,tests} course
    cp "$BUILD/pagelab" course/build
    ln -s "$BUILD/cache" course/build/cache
    export PAGELAB_HOME=$PWD/course
}

# Packs and unpacks the handout, as ./pagelab.
pack() {
    env -u BUILD make -s -C course -o build/pagelab handout
    rm -rf pagelab
    tar -xzf course/build/handout.tar.gz
    mkdir pagelab/build
    ln -s "$BUILD/cache" pagelab/build/cache
}

# The reference's files that the handout has a stub for, and those that they need.
solve() {
    local file
    for file in pagelab/student/* evict.c allocation.c lowest.h last_use.h; do
        cp "$ROOT/reference/student/${file##*/}" pagelab/student/ 2>/dev/null || rm "$file"
    done
}

every_link_has_its_heading() {
    equals "$(comm -23 <(grep -oP '\]\(#\K[^)]+' "$1" | sort -u) \
        <(sed -n 's/^#* //p' "$1" | tr -d '.,()' | tr 'A-Z ' 'a-z-' | sort -u))" ''
}

@test "the one-week handout names no dropped part, and its parts alone get full marks" {
    cp course/tests/{rubrics/one-week,rubric}.ini
    pack
    equals "$(cd pagelab/student && echo *)" 'fault.c fifo.c frame_bits.c pager.c pager.h shootdown.c swap_bitmap.c unmap.c'
    run -1 grep -rniE '\b(un)?pin(s|ning)?\b|pinned[^-]|daemon|copy-on-write|vm_(fork|read|tick)|quota|thrash|clock|\blru|aging\b.*polic|own polic|sharing|superpage|\btags?\b|part [3-9]|<!--' \
        pagelab/{ASSIGNMENT.md,student,tests/rubric.ini,tests/public}
    contains "$(<pagelab/ASSIGNMENT.md)" '| 24 | 36 |'
    every_link_has_its_heading pagelab/ASSIGNMENT.md
    solve
    PAGELAB_HOME=$PWD/pagelab run -0 --separate-stderr pagelab grade pagelab --format json
    equals "$(jq -c '[.score, .hidden_points, .warnings]' <<<"$output")" '[40,60,[]]'
    run -0 --separate-stderr pagelab grade pagelab --format json
    equals "$(jq -c '[.score, .max_score, .warnings]' <<<"$output")" '[100,100,[]]'
}

@test "the parts that stay are numbered anew, and the text has the rubric's points" {
    sed -i '/^\[part \(policies\|sharing\|allocation\)\]/a dropped = yes' course/tests/rubric.ini
    sed -i '/^\[part daemon\]/,/^$/s/public = 2/public = 2,5/' course/tests/rubric.ini
    pack
    equals "$(grep -o '^### [0-9]. ...' pagelab/ASSIGNMENT.md | cut -c5- | xargs)" '1. Dem 2. TLB 3. Pin 4. The 5. Rac 6. You'
    contains "$(<pagelab/ASSIGNMENT.md)" 'give 22.5 of the 57.5 points'
    every_link_has_its_heading pagelab/ASSIGNMENT.md
    [[ -e pagelab/student/tick.c ]]
    PAGELAB_HOME=$PWD/pagelab pagelab list
}

@test "a new part that the assignment's text lacks gets a warning" {
    printf '[part extra]\ntitle = Extra\npublic = 2\n' >>course/tests/rubric.ini
    sed 's/^part = .*/part = extra/' course/tests/public/first-fault.test >course/tests/public/extra.test
    run -0 pack
    contains "$output" 'does not give the points of the part extra'
}

@test "a course's new policy is handed out only with its part" {
    sed 's/fifo/newest/g' course/skeleton/student/fifo.c >course/skeleton/student/newest.c
    sed 's/fifo/newest/g' course/reference/student/fifo.c >course/reference/student/newest.c
    pack
    [[ -e pagelab/student/newest.c ]]
    cp course/tests/{rubrics/one-week,rubric}.ini
    pack
    [[ ! -e pagelab/student/newest.c ]]
}

@test "one week and the optional parts: the handout has their text and stubs, and they can be solved" {
    { cat course/tests/rubrics/one-week.ini && sed -n '/^dropped/d; /^\[part superpages/,$p' "$ROOT/tests/rubric.ini"; } \
        >course/tests/rubric.ini
    pack
    equals "$(grep -o '^### [0-9]*\. ...' pagelab/ASSIGNMENT.md | cut -c5- | xargs)" '1. Dem 2. TLB 3. Sup 4. Tag'
    every_link_has_its_heading pagelab/ASSIGNMENT.md
    run -1 grep -niE '\bpin(ned)?\b[^-]|vm_(fork|pin)|quota|<!--' pagelab/ASSIGNMENT.md
    solve
    PAGELAB_HOME=$PWD/pagelab run -0 pagelab grade pagelab --only 'superpage-*,tags-*'
    contains "$output" 'Score: 8 of 8'
    cp pagelab/skeleton/student/{superpages,tags}.c pagelab/student/
    PAGELAB_HOME=$PWD/pagelab run -1 pagelab grade pagelab --only superpage-first-fault,tags-keep-entries
    contains "$output" vm_fault_large
    contains "$output" tlb_switch
}

# bats test_tags=long
@test "with any one part dropped, or three weeks, the other parts alone get full marks" {
    local part
    for part in policies pinning sharing daemon allocation own three-week; do
        cp "$ROOT/tests/rubric.ini" course/tests/
        sed -i "/^\[part $part\]/a dropped = yes" course/tests/rubric.ini
        [[ $part != three-week ]] || cp course/tests/{rubrics/three-week,rubric}.ini
        pack
        solve
        [[ $part != sharing ]] || sed -i '/^static enum vm_result copy_page/{n;s/{/{ NOT_WRITTEN();/}' pagelab/student/fault.c
        PAGELAB_HOME=$PWD/pagelab pagelab list >/dev/null
        pagelab grade pagelab
    done
}

@test "the commands of the staff guide's term work, in their order" {
    export HOME=$PWD
    copy_reference right
    tar -czf Lab_ann_attempt_2026-11-02-20-00-00_work.tar.gz -C right student
    tar -czf Lab_ben_attempt_2026-11-04-09-00-00_work.tar.gz -C right student
    zip -qm submissions.zip Lab_*
    awk '/^```/ { inside = $2 == "roster.csv"; next } inside' "$ROOT/docs/staff-guide.md" >roster.csv
    # The grader is built already, and a few tests are enough.
    find course/tests -name '*.test' ! -name first-fault.test ! -name 'shootdown-evict.test' \
        ! -name shootdown-own-cpu.test ! -name zero-after-eviction.test -delete
    sed -i '/^needs/d' course/tests/*/*.test
    awk '/^```/ { inside = $2 == "term"; next } inside' "$ROOT/docs/staff-guide.md" |
        sed 's|^make|& -o build/pagelab|; s|^mark\( *#.*\)\?$|mark \|\| (($? == 1))|' >term.sh
    run -0 env -u BUILD -C course bash -e "$PWD/term.sh"
    equals "$(cut -d, -f2,3,5 graded/grades.csv | xargs)" 'id,score,status ann,100,graded ben,92,graded cem,0,missing'
    contains "$output" 'Changed since the last run: 1 student'
    [[ -s graded/blackboard.csv && -s sources/submissions/ben/fault.c && -s course/build/handout.tar.gz ]]
}
