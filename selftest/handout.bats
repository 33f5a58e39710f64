#!/usr/bin/env bats
# The handout, as a student gets it.
# Slow

load helpers
load student

setup_file() {
    export HANDOUT=$BATS_FILE_TMPDIR/handout.tar.gz SHIPPED=$BATS_FILE_TMPDIR/pagelab
    make -s -C "$ROOT" handout BUILD="$BUILD"
    tar -xzf "$HANDOUT" -C "$BATS_FILE_TMPDIR"
    unpack_for_student "$HANDOUT"
    in_lab make -s CFLAGS=-O0
}

teardown_file() {
    rm -rf "$STUDENT_HOME"
}

setup() {
    give_student "$ROOT/skeleton/student"
}

@test "the tests of this file cannot see the repository" {
    can_cover_repository || skip "this host allows no mount namespace"
    in_lab test -e Makefile
    run -1 in_lab test -e "$ROOT/Makefile"
}

@test "the stubs get 0, and the hidden points are counted" {
    run -2 --separate-stderr in_lab make -s grade ARGS='--format json'
    equals "$(jq -c '[.score, .max_score, .hidden_points, .warnings]' <<<"$output")" \
        "[0,$(rubric_points public),$(rubric_points hidden),[]]"
}

@test "the reference's files get full public marks" {
    give_student "$ROOT/reference/student"
    run -0 --separate-stderr in_lab make -s grade ARGS='--format json'
    equals "$(jq .score <<<"$output")" "$(rubric_points public)"
    equals "$(jq '[.tests[] | select(.status == "pass")] | length' <<<"$output")" \
        "$(grep -LE '^part = (superpages|tagged-tlb)' "$ROOT"/tests/public/*.test | wc -l)"
}

@test "the recorded results catch a wrong policy" {
    make_mutant clock-hand-reset "$BATS_TEST_TMPDIR"
    give_student "$BATS_TEST_TMPDIR/student"
    run -2 --separate-stderr in_lab make -s grade ARGS="--only 'clock-*' --format json"
    equals "$(jq -r '.tests[] | .name + " " + .rule' <<<"$output")" $'clock-mixed fault-count\nclock-textbook fault-count'
}

@test "make check fails the stubs and passes the reference's files" {
    run -2 in_lab make -s check
    contains "$output" 'not written'
    give_student "$ROOT/reference/student"
    in_lab make -s check
}

@test "GitLab's student job writes JUnit" {
    echo 'not C' >"$LAB/student/clock.c"
    run -1 in_lab sh -ec "$(sed -n '/^  script:/,/^  artifacts:/s/^    - //p' "$LAB/.gitlab-ci.yml")"
    contains "$(xmllint --xpath 'string(//failure[@type="build"])' "$LAB/build/junit.xml")" student/clock.c
}

@test "GitHub's student job leaves its report where the upload looks, when the student fails" {
    local recipe=$LAB/.github/workflows/grade.yml
    echo 'not C' >"$LAB/student/clock.c"
    run -2 in_lab sh -ec "$(sed -n 's/^ *- run: make/make/p' "$recipe")"
    contains "$(jq -r '.notes[0].message' "$LAB/$(sed -n 's/^ *path: //p' "$recipe")/results.json")" student/clock.c
}

@test "every CI recipe keeps its report after a failure, and uses actions of version 7 or later" {
    for recipe in "$ROOT"/docker/ci/github-*.yml; do
        equals "$(sed -n '/uses: actions.upload-artifact/{n;s/^ *//p}' "$recipe")" 'if: always()'
        run -1 grep -E 'uses: .*@v[0-6]\b' "$recipe"
    done
    for recipe in "$ROOT"/docker/ci/gitlab-*.yml; do
        equals "$(sed -n '/^  artifacts:/{n;s/^ *//p}' "$recipe")" 'when: always'
    done
}

# clone_on_windows FOLDER: commits FOLDER and clones it to ./clone, with Git's settings there.
clone_on_windows() {
    local git=(git -c core.autocrlf=true -c core.safecrlf=false -c core.filemode=false -c user.name=student -c user.email=)
    git init -q --bare origin.git
    "${git[@]}" --git-dir origin.git --work-tree "$1" add --all
    "${git[@]}" --git-dir origin.git --work-tree "$1" commit -qm work
    "${git[@]}" clone -q origin.git clone
}

@test "a handout that is committed and cloned on Windows still grades" {
    cd "$BATS_TEST_TMPDIR"
    cp -r "$SHIPPED" lab
    copy_reference lab
    sed -i 's/$/\r/' lab/student/clock.c
    clone_on_windows lab
    [[ ! -x clone/scripts/packages ]]
    diff -r --exclude=.git --exclude=student "$SHIPPED" clone
    cp -r "$LAB/build" clone
    env -u PAGELAB_HOME -u BUILD make -s -C clone grade ARGS='--only clock-textbook'
    ENGINE=absent run -2 make -s -C clone docker-shell
    contains "$output" 'There is no absent here'
}

@test "a clone of the project with core.autocrlf has the same bytes, and runs make" {
    cd "$BATS_TEST_TMPDIR"
    mkdir project
    tar -cC "$ROOT" --exclude=./build --exclude=./.git . | tar -xC project
    clone_on_windows project
    diff -r --exclude=.git project clone
    make -s -C clone packages
}

@test "it has every file that the grader reads at run time" {
    diff <(cd "$ROOT" && find grader skeleton -type f ! -name '.*' ! -name '*~' |
        grep -v -e ^grader/unit/ -e ^grader/fuzz/ -e ^skeleton/optional/ -e ^skeleton/shorter/ | sort) \
        <(cd "$SHIPPED" && find grader skeleton -type f | sort)
}

# graded_hash PATH: of the sources that the staff's grader finds there.
graded_hash() {
    pagelab grade "$1" --only first-fault --format json | jq -er 'select(.score > 0).hashes.submission'
}

@test "make submit's archive and the whole handout each grade as student/ does" {
    give_student "$ROOT/reference/student"
    tar -czf "$BATS_TEST_TMPDIR/whole.tar.gz" -C "$STUDENT_HOME" --exclude=build/cache 'my lab'
    in_lab mv student/clock.c clock.txt
    in_lab ln -s ../clock.txt student/clock.c
    in_lab ln -s nowhere 'student/.#fifo.c'
    in_lab make -s submit
    expected=$(graded_hash "$ROOT/reference")
    equals "$(graded_hash "$LAB/build/submission.tar.gz")" "$expected"
    equals "$(graded_hash "$BATS_TEST_TMPDIR/whole.tar.gz")" "$expected"
}

@test "make submit refuses an empty student/, and leaves no older archive to hand in" {
    in_lab make -s submit
    rm "$LAB"/student/*
    run -2 in_lab make -s submit
    contains "$output" 'student/ holds no .c or .h file'
    [[ ! -e $LAB/build/submission.tar.gz ]]
}

@test "make help lists the student's targets, and warnings are not errors" {
    run -0 in_lab make -s help
    for target in grade check submit docker-shell; do
        contains $'\n'"$output" $'\n'"$target "
    done
    run -0 in_lab make --dry-run --always-make V=1
    contains "$output" -Wall
    lacks "$output" -Werror
}

@test "packing again, with another umask and time zone, gives the same bytes" {
    umask 077
    TZ=Asia/Tokyo make -s -C "$ROOT" handout BUILD="$BUILD" HANDOUT="$BATS_TEST_TMPDIR/again.tar.gz"
    cmp "$HANDOUT" "$BATS_TEST_TMPDIR/again.tar.gz"
}

@test "it is one folder of plain files, with the stubs in student/" {
    equals "$(tar -tzf "$HANDOUT" | cut -d/ -f1 | sort -u)" pagelab
    equals "$(tar -tvzf "$HANDOUT" | cut -c1 | LC_ALL=C sort -u | xargs)" '- d'
    diff -r "$ROOT/skeleton/student" "$SHIPPED/student"
}

@test "every link in its documents leads to a file in it" {
    local links=0
    while IFS=: read -r document link; do
        [[ -e $(dirname "$document")/${link#](} ]] || equals "$link" "a link that works, in $document"
        links=$((links + 1))
    done < <(grep -rHoP --include='*.md' '\]\((?!https?:)[^)#]+' "$SHIPPED")
    ((links > 0))
}

@test "nothing that is only for the staff is in it" {
    run -0 staff_material_in "$SHIPPED"
    equals "$output" ''
}

@test "that search finds a solution, a hidden test or a name, under any file name" {
    local leaks=$BATS_TEST_TMPDIR
    tail -n +5 "$ROOT/reference/student/evict.c" | tr -s ' ' >"$leaks/solution"
    cp "$ROOT/tests/hidden/matrix.test" "$leaks/test"
    echo 'See clock-hand-reset.' >"$leaks/mutant"
    touch "$leaks/clock-seeded.json"
    run -0 staff_material_in "$leaks"
    for leak in solution test mutant clock-seeded.json; do
        contains "$output" "$leaks/$leak"
    done
}
