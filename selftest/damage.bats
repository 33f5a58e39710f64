#!/usr/bin/env bats
# Damage to the cache, to --out and to shards costs nobody a point. `make damage-sweep` tries more.

load helpers

# batch DIR [OPTION]...
batch() {
    pagelab batch class --out "$1" --tests tests --only first-fault --jobs 1 "${@:2}"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    export PAGELAB_CACHE=$PWD/cache
    cp -r "$ROOT/tests" .
    for student in ann ben; do
        copy_reference class/$student
        echo 'static int never_used;' >>class/$student/student/fifo.c
    done
    batch whole && batch shards/1 --shard 1/2 && batch shards/2 --shard 2/2
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -r "$BATS_FILE_TMPDIR"/{tests,class,whole,shards} .
    cp -r whole out
}

# shard_of KEY
shard_of() {
    dirname "$(dirname shards/*/staff/"$1")"
}

@test "a cache with every file changed is rebuilt, and so are an empty kernel and program" {
    cp -r "$PAGELAB_CACHE" cache
    PAGELAB_CACHE=$PWD/cache
    find cache -type f ! -name '*.sum' -exec sh -c 'for file; do
        printf damage | dd of="$file" conv=notrunc status=none; done' sh {} +
    run -0 batch second
    cmp second/grades.csv whole/grades.csv
    truncate -s 0 cache/pagelab/*/kernel-*/kernel.bin cache/pagelab/*/steps.elf
    run -0 batch third
    cmp third/grades.csv whole/grades.csv
}

@test "a seeded slice of the sweep of the cache gives full marks" {
    run -0 "$ROOT/scripts/damage-sweep" "$BUILD/pagelab" clock-textbook cache 3 21
    contains "$output" "3 full marks"
}

@test "each damaged file in --out is named and made again" {
    local file files=(grades.csv class.html moodle.csv students/ann/report.{txt,html})
    for file in "${files[@]}"; do truncate -s -20 "out/$file"; done
    sed -i 's/"status": "pass"/"status": "fail"/' out/staff/ann/results.json
    rm out/staff/ben/results.json
    run -0 batch out
    for file in "${files[@]}" staff/ann/results.json; do contains "$output" "out/$file is damaged"; done
    contains "$output" "out/staff/ben/results.json is missing"
    truncate -s -20 out/staff/ann/student/fifo.c
    run -0 batch out
    contains "$output" "out/staff/ann/student/fifo.c is damaged"
    diff -r -I '"seconds"' out whole
    run -0 batch out
    lacks "$output" "out/staff"
}

@test "a lost manifest is made again, but not for another seed or from a newer pagelab" {
    : >out/staff/batch.json
    run -3 batch out --seed 2
    contains "$output" "is of another seed"
    run -0 batch out
    contains "$output" "out/staff/batch.json is damaged"
    diff -r out whole
    rm out/staff/batch.json
    run -0 batch out --only clock-textbook
    cmp out/moodle.csv whole/moodle.csv
    jq '.format = 2' whole/staff/batch.json >out/staff/batch.json
    run -2 batch out
    contains "$output" "newer pagelab"
}

@test "damage that a run cannot mend is status 3 until it is gone" {
    rm -r class/ben
    : >out/staff/ben/student/fifo.c
    for _ in first second; do
        run -3 batch out
        contains "$output" "fifo.c is damaged, and this run cannot make it again; restore it"
    done
    cp whole/staff/ben/student/fifo.c out/staff/ben/student/
    run -0 batch out
}

@test "a stored file reaches the disk before its name, and its name before the run goes on" {
    strace -f -qq -y --seccomp-bpf -e trace=fsync,rename,renameat,renameat2 -e signal=none -o calls \
        "$BUILD/pagelab" merge shards --out merged
    equals "$(grep -B 1 -A 1 'rename.*/grades.csv"' calls | grep -oE 'fsync|rename|partial>|merged>' | xargs)" \
        "fsync partial> rename fsync merged>"
}

@test "merge names a damaged file of a shard, and copies nothing" {
    local file shard
    shard=$(shard_of ann)
    for file in students/ann/report.txt staff/ann/{results.json,student/fifo.c} staff/batch.json; do
        cp "$shard/$file" sound
        truncate -s -20 "$shard/$file"
        run -2 pagelab merge shards --out merged
        contains "$output" "$shard/$file"
        [[ ! -e merged ]]
        cp sound "$shard/$file"
    done
    # As an earlier release left it, with no checksums.
    jq 'del(.files)' sound >"$shard/staff/batch.json"
    run -0 pagelab merge shards --out merged
    contains "$output" "$shard is from an earlier pagelab"
    : >"$shard/staff/ann/student/fifo.c"
    run -2 pagelab merge shards --out merged
    contains "$output" "ann/student is not the code that was graded"
}

@test "merge keeps the code that its target has graded" {
    echo '/* handed in later */' >>class/ann/student/fifo.c
    batch out
    run -0 pagelab merge shards --out out
    diff -r out/staff/ann/student whole/staff/ann/student
    run -0 grep -r 'handed in later' out/staff/ann/earlier
}

@test "merge refuses a rubric with another setting, and a rerun marks by the new one" {
    sed -i 's/^\[rubric\]/&\ncharged-notes = warning\nnote-penalty = 0.1/' tests/rubric.ini
    batch shards/2 --shard 2/2 || equals $? 1
    run -2 pagelab merge shards --out merged
    contains "$output" "differ in their rubric"

    # Other words for the same settings.
    sed -i '/^note-penalty/d; s/^\[rubric\]/# A comment.\n&\nnote-penalty=0,10/; s/$/\r/' tests/rubric.ini
    batch shards/1 --shard 1/2 || equals $? 1
    run -1 pagelab merge shards --out merged
    equals "$(jq .penalty merged/staff/{ann,ben}/results.json | xargs)" "0.1 0.1"
}
