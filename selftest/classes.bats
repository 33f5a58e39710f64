#!/usr/bin/env bats
# Class downloads as they really come, the status review, and what a batch must leave alone.

load helpers

WORK=$ROOT/reference/student STUBS=$ROOT/skeleton/student
RELEASE_1=$ROOT/selftest/fixtures/release-1/batch

# batch CLASS DIR [OPTION]...
batch() {
    pagelab batch "$1" --out "$2" --only clock-textbook --jobs 1 "${@:3}"
}

# put FROM TO
put() {
    mkdir -p "$(dirname "$2")"
    cp -r "$1" "$2"
}

# Each row of DIR as NAME:STATUS, with a ! if it lacks full marks.
rows() {
    jq -r '[.students[] | "\(.name):\(.status)\(if .passed then "" else "!" end)"] | join(" ")' \
        "$1/staff/batch.json"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    env -C "$WORK/.." zip -qr "$PWD/work.zip" student
}

@test "untidy uploads get full marks, and two attempts that differ are for review" {
    mkdir class
    cd class
    put "$WORK" .dot/student
    put "$WORK" backup/student && cp backup/student/{clock,clock_old}.c
    put "$STUBS" copy/student && put "$WORK" "copy/student - Copy"
    put "$WORK" link/student && ln -s /etc link/notes && tar -czf link.tgz --remove-files link
    put "$WORK" notepad/student && mv notepad/student/clock.c{,.txt}
    put "$WORK" numbered/student && mv numbered/student/clock{," (2)"}.c
    put "$STUBS" packed/student && cp ../work.zip packed/final.zip
    put "$STUBS" renamed/lab/skeleton/student && put "$WORK" renamed/lab/done
    mkdir resent && tar -C "$WORK/.." -czf resent/work.tar-2.gz student
    put "$WORK" scratch/student && echo 'int main(void) { return 0; }' >scratch/student/try.c
    put "$WORK" two/student && put "$WORK" two/final && echo 'int late;' >>two/final/pin.c
    tar -C "$WORK/.." -cJf xz.tar.xz student
    cd "$BATS_TEST_TMPDIR"
    run -1 batch class out
    equals "$(rows out)" "backup:graded copy:graded .dot:graded link:graded notepad:graded \
numbered:graded packed:graded renamed:graded resent:graded scratch:graded two:review xz:graded"
    contains "$output" "For review, and in no import file: 1"
    [[ $(grep ^two, out/grades.csv) =~ ^two,,[0-9.]+,[0-9.]+,review,.*final ]]
    contains "$(grep '>two<' out/class.html)" ">review<"
    lacks "$(cat out/{moodle,canvas}.csv)" two

    rm -r class/two/final
    run -0 batch class out
    contains "$(<out/moodle.csv)" two,
}

@test "the layout and the head count come first, and the note names the attempt" {
    mkdir class
    cp work.zip class/Lab_1_a_b_attempt_2026-11-02-09-00-00_work.zip
    echo junk >class/Lab_1_a_b_attempt_2026-11-01-09-00-00_work.zip
    for file in "$WORK"/*; do cp "$file" "class/Lab_1_c_attempt_2026-11-01-09-00-00_${file##*/}"; done
    touch "class/<i>.pdf"
    run -0 batch class out
    equals "${lines[0]}" "Layout: Blackboard; 2 students"
    equals "$(rows out)" "a_b:graded c:graded"
    contains "$(grep ^a_b out/grades.csv)" "the last of 2 attempts counts, from 2026-11-02 09:00"
    contains "$(<out/class.html)" "&#60;i&#62;.pdf is no student"
}

@test "a class is found in the archives of its sections, within an archive" {
    put work.zip mon/ann.zip && put "$WORK" mon/ben/student && put work.zip tue/gil
    mkdir term
    tar -cJf term/mon.tar.xz mon
    env -C tue zip -q ../term/tue.zip gil
    tar -cJf class.bin term
    run -0 batch class.bin out
    contains "${lines[0]}" "in term/mon.tar.xz/mon/, term/tue.zip/; 3 students"
    equals "$(rows out)" "ann:graded ben:graded gil:graded"
}

@test "code that cannot be read gets no 0, and shards with such rows merge" {
    mkdir -p class/none
    head -c 2000 work.zip >class/cut.zip
    put "$WORK" class/linked/student && ln -sf "$WORK/clock.c" class/linked/student
    run -1 batch class shards/1
    run -1 pagelab merge shards --out out
    equals "$(rows out)" "cut:review! linked:review! none:refused!"
    contains "$(<out/grades.csv)" "cut,,,,review,"
    lacks "$(<out/moodle.csv)" cut
    [[ ! -e out/students/cut ]]
}

@test "a run of some tests leaves the import files of other tests alone" {
    mkdir -p class/a
    run -1 pagelab batch class --out out
    cp out/{moodle,canvas}.csv .
    mkdir class/b
    for choice in --only=first-fault --only=first-fault --suite=public; do
        run -1 pagelab batch class --out out "${choice%=*}" "${choice#*=}"
        contains "$output" "import files are left alone"
    done
    run -1 batch class shards/1
    run -1 pagelab merge shards --out out
    contains "$output" "import files are left alone"
    cmp moodle.csv out/moodle.csv
    cmp canvas.csv out/canvas.csv
    run -1 pagelab batch class --out out
    contains "$(<out/moodle.csv)" "b,0"
}

@test "merge names a shard from an older download, or with results of other tests" {
    mkdir -p class/{a,b,c,d}
    echo 1 | tee class/{a,b,c,d}/notes.txt
    run -1 batch class shards/old --shard 1/2
    echo 2 >class/a/notes.txt
    run -1 batch class shards/new --shard 2/2
    run -2 pagelab merge shards --out out
    contains "$output" "shards/new and shards/old differ in their download"

    zip -qr class.zip class
    run -1 batch class.zip shards/old --shard 1/2
    run -1 pagelab merge shards --out out
    run -1 batch class other --shard 1/2 --only first-fault
    cp -r other/staff/*/ shards/old/staff
    run -2 pagelab merge shards --out out
    contains "$output" "shards/old holds results of"
}

@test "a folder and shards of the first release resume and merge" {
    cp -r "$RELEASE_1"/{whole,shards} .
    run -1 pagelab merge shards --out merged
    for table in grades moodle canvas; do cmp merged/$table.csv whole/$table.csv; done

    put "$WORK" class/ann/student
    mkdir class/{ben,gil}
    run -1 batch class whole --only first-fault
    cmp whole/moodle.csv "$RELEASE_1/whole/moodle.csv"
    for out in whole merged; do
        run -1 batch class $out
        equals "$(rows $out)" "ann:graded ben:refused! gil:refused!"
        contains "$(<$out/moodle.csv)" gil,0
    done
}

@test "a folder and shards of the second release merge, resume and take a new rubric" {
    tar -xzf "$ROOT/selftest/fixtures/release-2/batch.tar.gz" --strip-components 1
    run -1 pagelab merge shards --out merged
    for table in moodle canvas brightspace blackboard; do cmp merged/$table.csv whole/$table.csv; done

    mkdir -p class/{ann,ben,gil}
    for name in ann ben; do cp -r "whole/staff/$name/student" "class/$name"; done
    cp -r "$ROOT/tests" .
    sed -i '/^\[part paging\]/,/^public/s/^public.*/public = 1000/' tests/rubric.ini
    for out in whole merged; do
        run -1 pagelab batch class --out $out --only first-fault
        equals "$(rows $out)" "ann:graded ben:graded! gil:refused!"
        cp $out/moodle.csv before.csv
        run -1 strace -f -qq -e trace=execve -o started \
            "$BUILD/pagelab" batch class --out $out --only first-fault --tests tests
        lacks "$(<started)" 'bochs"'
        equals "$(rows $out)" "ann:graded ben:graded! gil:refused!"
        run -1 cmp $out/moodle.csv before.csv
    done
}
