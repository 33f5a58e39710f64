#!/usr/bin/env bats
# A term: roster, deadlines, attempts, git, regrades and imports.

load helpers

FIXTURES=$BATS_TEST_DIRNAME/fixtures/term
RULES=(--due '2026-11-02 23:59' --late-penalty 10%/day --grace 15m --cutoff 3d --timezone Europe/Berlin)

setup_file() {
    export SHARED=$BATS_FILE_TMPDIR
    cd "$SHARED" || return
    mkdir -p tests/public download
    printf '[rubric]\ntitle = Lab\n[part clock]\npublic = 60\n[part fifo]\npublic = 40\n' >tests/rubric.ini
    for name in clock fifo; do
        sed "/^needs/d; /^script/d; s/^part = .*/part = $name/" "$ROOT/tests/public/$name-textbook.test" >"tests/public/$name.test"
    done
    copy_reference right
    make_mutant clock-hand-reset wrong
    grep -v '^#' "$FIXTURES/class.txt" | while read -r user time kind; do
        tar -czf "download/Lab_${user}_attempt_2026-11-${time}_work.tar.gz" -C "$kind" student
    done
    batch download whole --roster "$FIXTURES/roster.csv" "${RULES[@]}" >whole.log 2>&1 || equals $? 1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# batch CLASS DIR [OPTION]...
batch() {
    pagelab batch "$1" --out "$2" --tests "$SHARED/tests" --jobs 2 "${@:3}"
}

# rows DIR FIELDS: of each student, from the manifest.
rows() {
    jq -r ".students[] | [$2] | map(tostring) | join(\" \")" "$1/staff/batch.json"
}

# expected FORMAT: an awk expression for each line of the table.
expected() {
    grep -v '^#' "$FIXTURES/expected.txt" | awk "{ print $1 }"
}

# commit REPOSITORY KIND TIME
commit() {
    git init -q "$1"
    cp -r "$SHARED/$2/student" "$1"
    git -C "$1" add .
    GIT_COMMITTER_DATE=$3 git -C "$1" -c user.name=student -c user.email= commit -q --allow-empty -m work
    git -C "$1" rev-parse HEAD
}

# shellcheck disable=SC2016 # awk expands them
@test "a class of 30 gives the table that was worked out, in grades.csv and each import file" {
    cd "$SHARED"
    equals "$(rows whole '.id, .status, .raw_score, .penalty, .adjustment, .score')" "$(expected '$1, $2, $3, $4, $5, $6')"
    equals "$(tail -n +2 whole/grades.csv | cut -d, -f1-5)" "$(expected '"Student " substr($1, 2) "," $1 "," $6 ",100," $2')"
    equals "$(head -1 whole/grades.csv | cut -d, -f9-12)" raw_score,penalty,adjustment,reason
    contains "$(grep '^Student 14' whole/grades.csv)" ',40,0,2.5,"regraded, by appeal",'
    equals "$(tr S s <whole/blackboard.csv)" "Username,Lab"$'\n'"$(expected 'tolower($1) "," $6')"
    equals "$(tr S s <whole/brightspace.csv)" \
        "OrgDefinedId,Username,Lab Points Grade,End-of-Line Indicator"$'\n'"$(expected '"," tolower($1) "," $6 ",#"')"
    equals "$(tail -n +2 whole/moodle.csv)" "$(expected '$1 "," ($6 > 100 ? 100 : $6)')"
    equals "$(tail -n +3 whole/canvas.csv | cut -d, -f3,4,6)" "$(expected '"," $1 "," $6')"
    contains "$(<whole.log)" 'time zone Europe/Berlin'
}

@test "the student's reports show the terms, and reasons stay text" {
    cd "$SHARED/whole"
    for report in students/s16/report.{txt,html}; do
        contains "$(<"$report")" '1 day late. The late penalty is 10%, or 10 points.'
        contains "$(<"$report")" 'Final score: 95 of 100, from a raw score of 100.'
    done
    contains "$(<students/s16/report.txt)" 'Reason: <b>bonus</b>'
    run -1 grep -F '<b>bonus' students/s16/report.html class.html
    contains "$(<grades.csv)" "\"'=1+1\""
    contains "$(<students/s29/report.txt)" 'nothing was handed in'
}

# shellcheck disable=SC2016 # awk expands them
@test "the best attempt counts if asked for, and going back and forth boots nothing more" {
    cp -r "$SHARED/whole" out
    run -1 batch "$SHARED/download" out --roster "$FIXTURES/roster.csv" "${RULES[@]}" --attempts best
    equals "$(rows out '.id, .score')" "$(expected '$1, $7')"
    equals "$(grep '^  s' <<<"$output")" '  s19: 40 to 100 (+60): clock +60
  s20: 40 to 90 (+50): clock +60, (late penalty) -10'
    for which in last best; do
        run -1 batch "$SHARED/download" out --roster "$FIXTURES/roster.csv" "${RULES[@]}" --attempts $which
        equals "$(grep -c 'verdicts kept' <<<"$output")" 28
    done
    equals "$(jq .score out/staff/s19/earlier/{1,2,3}.json | xargs)" '40 100 40'
}

@test "a changed roster boots nothing, and a mended test lists just who moved" {
    cp -r "$SHARED"/{whole,tests} .
    sed 's/^s06,Student 06,,/&3.11.2026/' "$FIXTURES/roster.csv" >roster.csv
    run -1 batch "$SHARED/download" whole --roster roster.csv "${RULES[@]}"
    equals "$(grep -c 'verdicts kept' <<<"$output") $(grep '^  s' <<<"$output")" '28   s06: 36 to 40 (+4): (late penalty) +4'
    sed -i '/^victims/d; /^require/d' tests/public/clock.test
    run -1 batch "$SHARED/download" whole --roster roster.csv "${RULES[@]}" --tests tests
    equals "$(sed -n 's/^  \(s..\): .*: clock +60.*/\1/p' <<<"$output" | xargs)" 's03 s06 s09 s14 s17 s19 s20'
    contains "$output" 'Changed since the last run: 7 students'
    contains "$(<whole/changes.csv)" 'Student 09,s09,clock,0,60,60'
    equals "$(jq -c '[.tests[1].seconds]' whole/staff/s03/results.json)" "$(jq -c '[.tests[1].seconds]' whole/staff/s03/earlier/2.json)"
}

@test "a stranger is for review, and keeps the missing out of the imports; no time, no penalty" {
    mkdir class
    for name in ANN lab-ben+cem stranger; do cp -r "$SHARED/right" "class/$name"; done
    mv class/lab-ben+cem class/ben+cem
    touch -d 2027-01-01 class/ANN/student/*
    printf 'ID;Name\nann;Ann\nben;Ben\ncem;Cem\ndan;Dan\n' >roster.csv
    run -1 batch class out --roster roster.csv "${RULES[@]}"
    equals "$(rows out '.name, .status, .score' | xargs)" 'Ann graded 100 Ben graded 100 Cem graded 100 Dan missing 0 stranger review 100'
    equals "$(cut -d, -f1 out/blackboard.csv | xargs)" 'Username ann ben cem'
    contains "$output" 'With no time known, and so with no late penalty: 4'
    contains "$output" 'The same code, apart from comments and layout: ANN, ben, cem, stranger'
}

@test "Canvas's and Moodle's exports are rosters, and their imports get their own ids" {
    mkdir canvas moodle
    tar -czf canvas/leeann_LATE_4711_900001_work.tar.gz -C "$SHARED/right" student
    printf '%s\n' 'Student,ID,SIS User ID,SIS Login ID,Section,Lab (7)' '    Points Possible,,,,,100' \
        '"Lee, Ann",4711,u1,ann,A,' '"Ode, Ben",4712,u2,ben,A,' '"Student, Test",9,,x,A,' >canvas.csv
    run -1 batch canvas out --roster canvas.csv "${RULES[@]}"
    equals "$(tail -n +3 out/canvas.csv | sort)" $'"Lee, Ann",4711,,,,100\n"Ode, Ben",4712,,,,0'
    cp -r "$SHARED/right" 'moodle/Ann Lee_31_assignsubmission_file'
    printf '%s\n' 'Identifier,"Full name",Status,Grade,"Last modified (submission)"' \
        '"Participant 31","Ann Lee",Submitted,,"Tuesday, 3 November 2026, 1:05 PM"' '"Participant 32","Ben Ode",None,,-' >moodle.csv
    run -1 batch moodle out2 --roster moodle.csv "${RULES[@]}"
    equals "$(tail -n +2 out2/moodle.csv | sort)" $'Participant 31,Ann Lee,90,\nParticipant 32,Ben Ode,0,'
}

@test "of a repository the last commit in time counts, and nothing in it is run" {
    local timely late
    commit class/ann wrong '2026-11-01 10:00 +0100'
    timely=$(commit class/ann right '2026-11-02 22:30 +0000')
    commit class/ann wrong '2026-11-02 23:30 +0000'
    late=$(commit class/ben right '2026-11-04 10:00 +0100')
    git clone -q --bare class/ben class/cem.git
    commit class/dan right '2026-11-01 10:00 +0100'
    rm -r class/dan/.git/objects/??
    echo '* export-ignore filter=evil' >class/ann/.git/info/attributes
    for key in core.fsmonitor core.pager filter.evil.smudge tar.tar.command; do
        git -C class/ann config $key "touch $PWD/ran"
    done
    tar -czf class.tar.gz --hard-dereference class
    for class in class class.tar.gz; do
        run -1 batch $class "out-$class" "${RULES[@]}"
        equals "$(rows "out-$class" '.key, .status, .score, .commit')" "ann graded 100 $timely
ben graded 80 $late
cem.git graded 80 $late
dan review null null"
    done
    contains "$(<out-class/grades.csv)" "$timely"
    contains "$output" "forge a commit's date"
    [[ ! -e ran ]]
}

@test "copies are found apart from comments and layout, and export lays out one folder per team" {
    mkdir class
    for name in ann 'ben b' cem; do cp -r "$SHARED/right" "class/$name"; done
    cp -r "$ROOT/skeleton/student" class/dan && cp -r class/dan class/eve
    sed -i 's/^    //; s|;$|; // mine|' 'class/ben b/student/clock.c'
    sed -i 's/hand/pointer/g' class/cem/student/clock.c
    run -1 batch class out
    equals "$(grep 'The same code' <<<"$output")" 'The same code, apart from comments and layout: ann, ben b'
    pagelab export out --out sources
    cmp 'class/ben b/student/clock.c' sources/submissions/ben_b/clock.c
    diff -r "$ROOT/skeleton/student" sources/base
    run -0 pagelab export "$SHARED/whole" --out sources
    contains "$output" '24 submissions'
    run -2 pagelab export out --out class
}

@test "shards with a roster merge to the same table, and not with another roster" {
    mkdir -p shards/{1,2}/staff
    for shard in 1 2; do
        cp -r "$SHARED"/whole/staff/s* "$SHARED/whole/.lock" "shards/$shard/staff/" && mv shards/$shard/{staff/,}.lock
        run batch "$SHARED/download" shards/$shard --shard $shard/2 --roster "$FIXTURES/roster.csv" "${RULES[@]}"
    done
    run -1 pagelab merge shards --out merged
    cmp merged/grades.csv "$SHARED/whole/grades.csv"
    run batch "$SHARED/download" shards/2 --shard 2/2 --roster "$FIXTURES/roster.csv" "${RULES[@]}" --grace 0
    run -2 pagelab merge shards --out merged
    contains "$output" 'differ in their roster or deadlines'
}

@test "wrong terms are refused with their cause" {
    while IFS='|' read -r option value cause; do
        run -2 batch "$SHARED/download" out "$option" "$value"
        contains "$output" "$cause"
    done <<'END'
--due|03/04/2026|such as "2026-11-02 23:59"
--due|2026-02-30|such as "2026-11-02 23:59"
--late-penalty|10%/day|needs --due
--late-penalty|ten|as in 10%/day
--timezone|Europe/Nowhere|no time zone
--roster|nowhere.csv|nowhere.csv
END
    [[ ! -e out ]]
}
