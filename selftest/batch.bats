#!/usr/bin/env bats
# pagelab batch and merge, on a generated class. CLASS_SIZE=100 makes it a large one.

load helpers

# batch CLASS DIR [OPTION]...
batch() {
    pagelab batch "$1" --out "$2" --only clock-textbook --jobs 2 "${@:3}"
}

# The same, with the programs that it starts listed in the file `started`.
traced_batch() {
    strace -f -qq --seccomp-bpf -e trace=execve -e signal=none -o started \
        "$BUILD/pagelab" batch "$1" --out "$2" --only clock-textbook --jobs 2 "${@:3}"
}

boots() {
    grep -c '^[0-9]* *execve("[^"]*bochs' started || true
}

# Everything in a batch's folder that does not depend on the wall clock.
contents() (
    cd "$1" || exit
    find . -type f ! -name results.json ! -path '*/runs/*' -print0 | sort -z | xargs -0 sha256sum
    without_seconds staff/*/results.json staff/*/runs/*.json
)

setup_file() {
    export CLASS=$BATS_FILE_TMPDIR/class WHOLE=$BATS_FILE_TMPDIR/whole SIZE=${CLASS_SIZE:-8}
    "$ROOT/selftest/make-class" "$SIZE" "$CLASS"
    batch "$CLASS" "$WHOLE" >"$WHOLE.log" 2>&1 || equals $? 1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

@test "every student gets a row and a report, and only the right ones get points" {
    equals "$(wc -l <"$WHOLE/grades.csv")" $((SIZE + 1))
    while IFS=, read -r student _ score max_score status _; do
        case $student in
        student) equals "$score" score && continue ;;
        *-right*) equals "$status $score" "graded $max_score" ;;
        *-garbage | *-empty) equals "$status $score" "refused 0" ;;
        *) equals "$status $score" "graded 0" ;;
        esac
        contains "$(<"$WHOLE/students/$student/report.txt")" "Score: $score of $max_score"
        [[ -s $WHOLE/students/$student/report.html && $max_score != 0 ]]
    done <"$WHOLE/grades.csv"
    contains "$(<"$WHOLE/students/s004-garbage/report.txt")" "not a complete zip"
    contains "$(<"$WHOLE.log")" "[$SIZE/$SIZE] s0"
}

@test "the class page counts scores, passes and rules" {
    local page right wrong graded
    page=$(<"$WHOLE/class.html")
    right=$(grep -c -- -right "$WHOLE/grades.csv")
    wrong=$(grep -c -- -wrong "$WHOLE/grades.csv")
    graded=$(grep -c ,graded, "$WHOLE/grades.csv")
    contains "$page" "\"0 to 10%: $((SIZE - right))\""
    contains "$page" "\"90 to 100%: $right\""
    contains "$(grep '>clock-textbook ' <<<"$page")" ">$right of $graded<"
    contains "$(grep '>fault-count ' <<<"$page")" ">$wrong of $graded<"
}

@test "killed halfway and resumed, it leaves what an unbroken run leaves" {
    mkdir out
    touch out/.lock
    mkfifo progress out/grades.csv # the second keeps it from ever finishing before the kill
    "$BUILD/pagelab" batch "$CLASS" --out out --only clock-textbook --jobs 2 2>progress 3>&- &
    local victim=$! count
    exec 4<progress
    for ((count = 0; count < SIZE / 2; count++)); do read -r -u 4; done
    kill -STOP "$victim"
    run timeout 120 "$BUILD/pagelab" batch "$CLASS" --out out --only clock-textbook
    kill -KILL "$victim"
    cat <&4 >/dev/null # until its workers are gone too
    equals "$status $output" "2 pagelab: another pagelab is writing to out"
    rm out/grades.csv
    touch out/grades.csv.123.partial

    run -1 batch "$CLASS" out
    (($(grep -c -e 'verdicts kept' -e ': refused' <<<"$output") >= SIZE / 2))
    equals "$(contents out)" "$(contents "$WHOLE")"
}

@test "a full disk stops it, and it resumes once there is room" {
    unshare --mount true || skip "mounting a small disk needs root"
    mkdir disk
    export -f batch pagelab
    # shellcheck disable=SC2016 # for the inner shell
    run -1 unshare --mount bash -c 'mount -t tmpfs -o size=300k small disk &&
        { batch "$CLASS" disk/out 2>full.log; echo $? >>full.log; } &&
        mount -o remount,size=1g disk && trap "cp -r disk/out ." EXIT && batch "$CLASS" disk/out'
    contains "$(<full.log)" $'No space left on device\n3'
    contains "$output" "verdicts kept"
    equals "$(contents out)" "$(contents "$WHOLE")"
}

@test "files that were left half written are made again" {
    cp -r "$WHOLE" out
    rm out/staff/s001-right/student/{pin.c,lowest.h} out/students/s002-wrong/report.txt
    truncate -s 100 out/staff/s003-right-zip/results.json out/grades.csv
    run -1 batch "$CLASS" out
    equals "$(contents out)" "$(contents "$WHOLE")"
}

@test "a rerun grades only what changed" {
    cp -r "$CLASS" class
    cp -r "$WHOLE" out
    cp "$ROOT/reference/student/clock.c" class/s002-wrong/student
    rm class/s004-garbage.zip
    run -1 traced_batch class out
    equals "$(boots)" 1
    contains "$output" "now in no table: 1"
    equals "$(<out/grades.csv)" \
        "$(sed -E '/^s004/d; /^s002/s/,0,([^,]*),/,\1,\1,/' "$WHOLE/grades.csv")"
}

@test "new weights rescore with no boot and no compiler" {
    cp -r "$WHOLE" out
    cp -r "$ROOT/tests" .
    sed -i 's/^public *=.*/public = 0/' tests/rubric.ini
    sed -i '/^\[part policies\]/,/^public/s/^public.*/public = 1000/' tests/rubric.ini
    local points
    points=$(pagelab grade "$ROOT/reference" --only clock-textbook --tests tests --format json |
        jq .score)
    run -1 traced_batch "$CLASS" out --tests tests
    equals "$(boots)" 0
    lacks "$(<started)" cc1
    contains "$(<out/grades.csv)" "s001-right,,$points,$points,graded"
    lacks "$(<"$WHOLE/grades.csv")" "$points"
    contains "$(<out/students/s001-right/report.txt)" "Score: $points of $points"
}

@test "the other way of marking boots nothing, and gives what a new folder gets" {
    cp -r "$WHOLE" out
    cp -r "$ROOT/tests" .
    sed -i '/^\[rubric\]/a marking = skip' tests/rubric.ini
    run -1 traced_batch "$CLASS" out --tests tests
    equals "$(boots)" 0
    run -1 batch "$CLASS" new --tests tests
    diff -r out/students new/students
}

@test "another --only loses no verdict" {
    copy_reference class/a
    run -0 batch class out
    run -0 traced_batch class out --only first-fault
    equals "$(boots)" 1
    run -0 traced_batch class out --only first-fault,clock-textbook
    equals "$(boots)" 0
}

@test "a hidden test's seed stays with staff, and an appeal replays exactly" {
    mkdir class
    cp -r "$CLASS/s002-wrong" class/a
    export PAGELAB_SEED=918273645
    run -1 batch class out --only clock-seeded
    rm -r class
    contains "$(jq -r '.tests[0].message' out/staff/a/results.json)" "evicted page"
    run -1 grep -r -e $PAGELAB_SEED -e 'evicted page' out/students out/*.{csv,html}
    [[ $(stat -c %a out/staff) == *0 ]]

    cd out/staff/a
    run -1 --separate-stderr pagelab grade . --only clock-seeded --format json
    equals "$(without_seconds <<<"$output")" \
        "$(jq 'del(.student, .basis, .unchosen)' results.json | without_seconds)"
}

@test "a grader's error is no zero, and the next run mends it" {
    mkdir class
    cp -r "$CLASS"/{s001-right,s005-no-build} class
    cp -r "$CLASS/s007-panics" reference
    run -3 batch class out --reference reference
    contains "$(<out/grades.csv)" "s001-right,,,,error,"
    contains "$(<out/grades.csv)" "s005-no-build,,0,"
    run -1 grep s001 out/{moodle,canvas}.csv
    [[ ! -e out/students/s001-right ]]
    run -3 batch class out --reference reference
    lacks "$(grep s001 <<<"$output")" "verdicts kept"
    run -1 batch class out
    equals "$(<out/grades.csv)" "$(grep -E '^(student|s001|s005)' "$WHOLE/grades.csv")"
}

@test "results of another seed or shard, and other people's files, are left alone" {
    cp -r "$WHOLE" out
    run -2 batch "$CLASS" out --seed 2
    contains "$output" "another seed"
    run -2 batch "$CLASS" out --shard 1/2
    contains "$output" "holds a whole class"
    equals "$(contents out)" "$(contents "$WHOLE")"
    mkdir mine
    echo mine >mine/grades.csv
    run -2 batch "$CLASS" mine
    equals "$(ls -A mine) $(<mine/grades.csv)" "grades.csv mine"
}

@test "wrong usage is named" {
    run -2 pagelab batch "$CLASS"
    contains "$output" "needs --out"
    for shard in 0/2 3/2 1 1/ a/b; do
        run -2 batch "$CLASS" out --shard $shard
        contains "$output" "--shard must be K/N"
    done
    run -2 batch "$CLASS" "$CLASS/new/out"
    contains "$output" "must lie outside"
    run -2 batch nowhere out
    contains "$output" "nowhere: No such file"
    [[ ! -e out ]]
}

@test "a Moodle download gives a grading worksheet, and names stay text" {
    mkdir "Zoë <b>_71_assignsubmission_file" "=1+1_72_assignsubmission_file"
    cp "$CLASS/s003-right-zip.zip" Zoë*
    zip -qr moodle.zip ./*
    run -1 batch moodle.zip out
    local points
    points=$(jq .max_score "$WHOLE/staff/s001-right/results.json")
    equals "$(<out/moodle.csv)" $'\xEF\xBB\xBF'"Identifier,Full name,Grade,Last modified (grade)
Participant 72,\"'=1+1\",0,
Participant 71,Zoë <b>,$points,"
    contains "$(<out/class.html)" 'href="students/Zo%C3%AB%20%3Cb%3E%5F71/report.html">Zoë &#60;b&#62;<'
    [[ -s "out/students/Zoë <b>_71/report.html" && ! -e out/canvas.csv ]]
}

@test "a Canvas download gives a gradebook import" {
    cp "$CLASS/s003-right-zip.zip" one_LATE_71_901_work-1.zip
    touch two_72_902_essay.pdf anon_7abcd_903_essay.pdf
    zip -q submissions.zip ./*
    run -1 batch submissions.zip out
    contains "$output" "Not in canvas.csv, for want of an id: 1"
    local title points
    title=$(jq -r .title out/staff/batch.json)
    points=$(jq .max_score "$WHOLE/staff/s001-right/results.json")
    equals "$(<out/canvas.csv)" "Student,ID,SIS User ID,SIS Login ID,Section,$title
Points Possible,,,,,$points
one,71,,,,$points
two,72,,,,0"
    contains "$(<out/grades.csv)" "one,71,$points,$points,graded,late,"
}

@test "merge refuses shards that are missing, unfinished, doubled, damaged or unlike" {
    mkdir -p class/{a,b,c,d} shards
    shard() {
        batch class "shards/$1" --shard "$2" "${@:3}" || (($? == 1))
    }
    is_refused() {
        run -2 pagelab merge shards --out out
        contains "$output" "$1"
        [[ ! -e out ]]
        rm -rf shards/odd
    }
    is_refused "no folder in shards"
    shard 1 1/2
    is_refused "missing from shards, or unfinished: 2/2"
    mkdir -p shards/odd/{grades.csv,staff}
    touch shards/odd/.lock
    run -3 batch class shards/odd --shard 2/2
    is_refused "unfinished: 2/2"
    shard odd 1/2
    is_refused "both hold shard 1"
    shard odd 2/3
    is_refused "differ in their number of shards"
    shard odd 2/2 --seed 2
    is_refused "differ in their seed"
    shard odd 2/2 --only first-fault
    is_refused "differ in their tests"
    shard odd 2/2
    jq '.students[0] = {key: "a", status: "graded", score: null}' shards/1/staff/batch.json \
        >shards/odd/staff/batch.json
    is_refused "odd/staff/batch.json is damaged"
    mkdir class/e
    shard odd 2/2
    is_refused "differ in their list of students"
    shard 1 1/2
    shard 2 2/2
    run -1 pagelab merge shards --out out
    equals "$(cut -d, -f1 out/grades.csv | xargs)" "student a b c d e"
}
