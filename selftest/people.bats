#!/usr/bin/env bats
# Who a student is, when their work came, and which id each import file gets.

load helpers

RULES=(--due '2026-11-02 23:59' --late-penalty 10%/day --timezone Europe/Berlin)

setup_file() {
    export SHARED=$BATS_FILE_TMPDIR
    mkdir -p "$SHARED/tests/public"
    printf '[rubric]\ntitle = Lab\n[part paging]\npublic = 100\n' >"$SHARED/tests/rubric.ini"
    sed '/^needs/d; /^script/d' "$ROOT/tests/public/first-fault.test" >"$SHARED/tests/public/first.test"
    tar -czf "$SHARED/work.tar.gz" -C "$ROOT/reference" student
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir class
}

# hand_in NAME...: the reference, as a folder, or as an archive if NAME ends with an underscore.
hand_in() {
    local name
    for name; do
        if [[ $name == *_ ]]; then
            cp "$SHARED/work.tar.gz" "class/${name}work.tar.gz"
        else
            copy_reference "class/$name"
        fi
    done
}

# mark [OPTION]... <ROSTER
mark() {
    cat >roster.csv
    run pagelab batch class --out out --tests "$SHARED/tests" --jobs 1 --roster roster.csv "$@"
    ((status < 2))
}

# Each row as NAME:STATUS:SCORE.
rows() {
    jq -r '[.students[] | "\(.name):\(.status):\(.score // "")"] | sort | join(" ")' out/staff/batch.json
}

# The rows of an import file, after a header of so many lines.
imported() {
    tail -n +$((${2:-1} + 1)) "out/$1.csv" | tr -d '"' | sort | paste -sd' '
}

@test "each column of an import file gets its own kind of id, and the rest are named" {
    hand_in alee broth
    mark <<'END'
Student,ID,SIS User ID,SIS Login ID,Section,Lab (77)
    Points Possible,,,,,10.00
"Lee, Ann",4101,9000001,alee,OS,
"Roth, Ben",4102,,broth,OS,
"Oz, Cem",4103,9000003,,OS,
END
    equals "$(imported canvas 2)" 'Lee, Ann,4101,,,,100 Oz, Cem,4103,,,,0 Roth, Ben,4102,,,,100'
    equals "$(imported brightspace)" ',broth,100,# 9000001,alee,100,# 9000003,,0,#'
    equals "$(imported blackboard) $(imported moodle)" 'alee,100 broth,100 alee,100 broth,100'
    contains "$output" 'Not in blackboard.csv, for want of an id: 1 (Oz, Cem)'
    contains "$output" '"ID" (Canvas id), "SIS User ID" (student number), "SIS Login ID" (login)'
    contains "$output" 'Columns ignored: "Section", "Lab (77)"'
    contains "$output" 'line 2, "Points Possible", is no student'
}

@test "Moodle's gradebook gets the one kind of id that most students have, and none that two share" {
    hand_in ann
    mark <<'END'
"First name","Last name","ID number","Email address"
Ann,Lee,100231,ann@example.org
Ben,Roe,,ben@example.org
Cem,Oz,100232,office@example.org
Dan,Vik,100233,office@example.org
END
    equals "$(imported moodle)" 'ann@example.org,100 ben@example.org,0'
    contains "$output" "The column Student of moodle.csv holds each student's email address"
    contains "$output" 'Not in moodle.csv, because another student has the same email address: 2'
    [[ ! -e out/blackboard.csv ]]
}

@test "a group's id is no participant's, even if a participant has the same" {
    hand_in Otters_503_assignsubmission_file 'Group 2_501_assignsubmission_file'
    run -0 pagelab batch class --out alone --tests "$SHARED/tests" --jobs 1
    lacks "$(<alone/moodle.csv)" 501
    contains "$output" 'If students handed in as groups'
    mark <<'END'
Identifier,"Full name",Group
"Participant 501","Ann Lee",Otters
"Participant 502","Ben Roth",Otters
"Participant 503","Cem Oz",Group 2
END
    equals "$(imported moodle)" 'Participant 501,Ann Lee,100, Participant 502,Ben Roth,100, Participant 503,Cem Oz,100,'
    mark <<<$'Identifier,"Full name"\n"Participant 501","Ann Lee"\n"Participant 503","Cem Oz"'
    equals "$(rows)" 'Ann Lee:missing:0 Cem Oz:review: Group 2:review:100 Otters:review:100'
    [[ ! -e out/moodle.csv ]]
}

@test "after a group's upload to Canvas, nobody gets 0 until the roster names the teams" {
    hand_in otters_41207_9100001_ ozcem_50400_9100044_
    local roster=$'Student,ID,SIS Login ID,Team\n"Lee, Ann",41207,ann,T\n"Roe, Ben",50311,ben,T\n"Oz, Cem",50400,cem,'
    mark <<<"${roster//,T$'\n'/,$'\n'}"
    equals "$(rows)" 'Lee, Ann:graded:100 Oz, Cem:graded:100 Roe, Ben:review:'
    contains "$(<out/grades.csv)" 'give the roster a column Team'
    lacks "$(<out/canvas.csv)" Roe
    mark <<<"$roster"
    equals "$(imported canvas 2)" 'Lee, Ann,41207,,,,100 Oz, Cem,50400,,,,100 Roe, Ben,50311,,,,100'
}

@test "a number in a name is not a student, and namesakes are for review" {
    hand_in 'ann (1)' 'Sam Ode'
    mark <<<$'ID,Username,Name\n1,zoe,Zoe Z\n2,ann,Ann A\n3,sam,Sam Ode\n4,ode,Sam Ode'
    equals "$(rows)" 'Ann A:graded:100 Sam Ode:review: Sam Ode:review: Sam Ode:review:100 Zoe Z:missing:0'
    equals "$(imported moodle)" ann,100
}

@test "GitHub Classroom's rosters keep every row, and its repositories find students and teams" {
    hand_in paging-quokka7 paging-Otters
    mark <<'END'
"identifier","github_username","github_id","name","group_name"
"Ann Lee","quokka7","101","",""
"Ben Roth","broth","102","","Otters"
"Cem Oz","cem-dev","103","","Otters"
"Dora Vik","","","",""
END
    equals "$(rows)" 'Ann Lee:graded:100 Ben Roth:graded:100 Cem Oz:graded:100 Dora Vik:missing:0'
    [[ ! -e out/blackboard.csv && ! -e out/moodle.csv ]]
}

@test "Moodle's worksheet gives times and extensions in German and French too" {
    hand_in {'Ann Lee_501','Ben Roth_502'}_assignsubmission_file
    mark "${RULES[@]}" <<'END'
ID,"Vollständiger Name",Status,"Zuletzt geändert (Abgabe)","Zuletzt geändert (Bewertung)"
Teilnehmer/in501,"Ann Lee","Abgegeben - 2 Tage zu spät","Mittwoch, 4. November 2026, 22:12",-
Teilnehmer/in502,"Ben Roth","Abgegeben - Verlängert bis: Donnerstag, 5. November 2026, 23:59","Mittwoch, 4. November 2026, 22:12",-
Teilnehmer/in503,"Cem Oz",Abgegeben,"Montag, 2. November 2026, 10:00",-
END
    equals "$(rows)" 'Ann Lee:graded:80 Ben Roth:graded:100 Cem Oz:review:'
    contains "$(<out/grades.csv)" 'but the download has none'
    mark "${RULES[@]}" <<'END'
Identifiant,"Nom complet",Statut,"Dernière modification (travail remis)"
Participant501,"Ann Lee","Remis - Prolongation accordée jusqu'au : mardi 3 novembre 2026, 23:59","mercredi 4 novembre 2026, 22:12"
Participant502,"Ben Roth",Remis,"mardi 3 novembre 2026, 22:12"
END
    equals "$(imported moodle)" 'Participant 501,Ann Lee,90, Participant 502,Ben Roth,90,'
}

@test "a team's upload has one time for all, and a teammate's later time is for review" {
    hand_in ann cem
    mark "${RULES[@]}" <<'END'
ID,Name,Team,Submitted
ann,Ann,red,2026-11-05 10:00
zed,Zed,red,
cem,Cem,blue,2026-11-01 10:00
dan,Dan,blue,2026-11-04 10:00
END
    equals "$(rows)" 'Ann:graded:70 Cem:review:100 Dan:review:100 Zed:graded:70'
}

@test "lateness counts the hours that passed, and an hour that came twice is for review" {
    hand_in ann ben
    mark --due '2027-03-27 23:59' --timezone Europe/Berlin --late-penalty 10%/hour <<<$'ID,Submitted\nann,2027-03-28 03:30\nben,'
    equals "$(rows)" 'ann:graded:70 ben:graded:100'
    mark --due '2026-10-25T02:30+02:00' --timezone Europe/Berlin --late-penalty 10%/hour \
        <<<$'ID,Submitted\nann,2026-10-25T02:10+01:00\nben,2026-10-25 02:10'
    equals "$(rows)" 'ann:graded:90 ben:review:100'
    contains "$(<out/grades.csv)" 'came at 2026-10-25 02:10 +0200 or at 2026-10-25 02:10 +0100'
}

@test "Brightspace's names with the student's number give people and times" {
    hand_in '3001-77 - A001_Ann Lee_Nov 2, 2026 926 PM_' '3002-77 - A002_Ann Lee_Nov 4, 2026 927 PM_' \
        '3003-77 - A003_Cem Oz_4 lis 2026 2127_'
    mark "${RULES[@]}" <<<$'OrgDefinedId,Last Name,First Name\n#A001,Lee,Ann\n#A002,Lee,Ann\n#A003,Oz,Cem'
    equals "$(imported brightspace)" 'A001,,100,# A002,,80,#'
    contains "$(grep ^Cem out/grades.csv)" 'review,,"the time of an attempt cannot be read'
}

@test "a score above the maximum gets a warning, and Moodle gets the maximum" {
    hand_in 'Ann Lee_501_assignsubmission_file'
    mark <<<$'ID,Name,Username,Adjust\n501,Ann Lee,ann,2'
    equals "$(rows) $(imported moodle) $(imported blackboard)" 'Ann Lee:graded:102 Participant 501,Ann Lee,100, ann,102'
    contains "$output" 'Warning: scores above the maximum: 1 (Ann Lee)'
    contains "$output" 'Lowered to the maximum in moodle.csv'
}
