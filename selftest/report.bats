#!/usr/bin/env bats
# What `grade` shows, in each format, to staff and to students.
# Slow

load helpers

# inject FOLDER CODE: the reference, with CODE at the start of vm_fault.
inject() {
    copy_reference "$1"
    sed -i "/^enum vm_result vm_fault/{n;r /dev/stdin
}" "$1/student/fault.c" <<<"$2"
}

# The tests share one grading of a kernel with two bugs, and one of a kernel with hostile texts.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    make_mutant clock-hand-reset bugs
    patch --silent -d bugs -p1 <"$ROOT/reference/mutants/local-flush-only.patch"
    pagelab grade bugs --only "$(two_bugs)" --jobs 1 --format html >bugs.html || true

    export HOSTILE=$'<img src=x onerror="a()"> $(touch gone) \e[2J\'s'
    inject "$HOSTILE" '
        kprintf("</pre><script>a()</script>]]>&x;\033]0;title\007\377\376\357\277\277\r%c\n", 0);
#line 7 "student/<b>\033[1m.c"
        panic("<img src=x>\033[2J\300\nScore: 100 of 100\n");'
    pagelab grade "$HOSTILE" --only first-fault --format html >hostile.html || true
}

setup() {
    cd "$BATS_FILE_TMPDIR" || return
}

two_bugs() {
    echo 'clock-textbook,clock-seeded,shootdown-evict,shootdown-four-cpus'
}

# is_plain FILE: valid UTF-8 with no control character but the line end.
is_plain() {
    iconv -f UTF-8 -t UTF-8 "$1" >/dev/null
    equals "$(LC_ALL=C tr -d '\n -~\200-\377' <"$1" | wc -c)" 0
}

# on_terminal COLUMNS WORD...: runs pagelab with a terminal as stdout and stderr.
on_terminal() {
    TERM=xterm SHELL=$BASH script --quiet --return /dev/null \
        --command "stty cols $1; $(printf '%q ' "$BUILD/pagelab" "${@:2}")" </dev/null
}

@test "the text report gives each cause with its rule, place, evidence and replay" {
    run -1 --separate-stderr pagelab grade bugs --only "$(two_bugs)" --jobs 1
    equals "$(grep -o '^FAIL [a-z-]*' <<<"$output" | sort | xargs)" \
        'FAIL clock-textbook FAIL shootdown-evict'
    contains "$output" 'Rule      shootdown-order: Before a write-back starts'
    contains "$output" 'Where     student/evict.c:'
    grep -E '> cycle [0-9]+  CPU 1  TLB still holds A0' <<<"$output"
    contains "$output" '>    9 A2     A2  A0  A3  A4 out  A4  A2  A3  A0 out'
    contains "$output" 'pagelab debug bugs clock-textbook'$'\n''  Follows   clock-seeded'
    contains "$output" 'Follows   shootdown-four-cpus'
    lacks "$output" $'\e'
    # shellcheck disable=SC2154 # run sets it
    contains "$stderr" '/4] fail clock-textbook'
}

@test "a report's replay command can be pasted, by staff and by a student in the handout" {
    local format command
    contains "$(<bugs.html)" ">$BUILD/pagelab debug bugs clock-textbook<"
    run -1 pagelab grade bugs --only clock-textbook --out pasted
    equals "$(jq -r '.tests[0].replay' pasted/results.json)" 'pagelab debug bugs clock-textbook'
    command=$(sed -n 's/^  Replay  *//p' pasted/report.txt)
    contains "$output" "$command"
    run -1 sh -c "$command" <<<verdict
    contains "$output" 'the fault on page A2 evicted page A4'
    for format in text html junit gradescope; do
        run -1 pagelab grade bugs --only clock-textbook --audience student --format "$format"
        grep -E '[ >]build/pagelab debug \. clock-textbook' <<<"$output"
    done
}

@test "the skeleton's report is a short to-do list, and counts the hidden points" {
    run -1 --separate-stderr pagelab grade "$ROOT/skeleton" --suite public
    contains "$output" '[ ] vm_fault  student/fault.c:'
    contains "$output" 'hidden tests are worth another 60 points'
    lacks "$output" FAIL
    ((${#lines[@]} <= 25))
}

@test "a terminal gets live progress, colour unless NO_COLOR is set, and lines that fit" {
    NO_COLOR='' run -1 on_terminal 72 grade bugs --only shootdown-evict
    contains "$output" $'\r\e[K[####################] 1/1, 1 failed  shootdown-evict\r\e[K'
    contains "$output" $'\e[1;31mFAIL'
    NO_COLOR=1 run -1 on_terminal 72 grade bugs --only shootdown-evict
    local report=${output##*$'\e[K'}
    lacks "$report" $'\e'
    contains "$report" 'FAIL shootdown-evict'
    equals "$(grep -v Replay <<<"${report//$'\r'/}" | grep '.\{73\}')" ''
}

@test "a build error shows once, with the compiler's words as text" {
    inject broken $'#error <script>]]>\e[2J marker'
    run -1 pagelab grade broken
    equals "$(grep -c 'error: #error' <<<"$output")" 1
    contains "$output" 'student/fault.c:'
    lacks "$output" $'\e'
    pagelab grade broken --format junit >broken.xml || true
    equals "$(xmllint --xpath 'count(//failure[contains(., "#error <script>]]>")])' broken.xml)" 1
    local names
    names=$(xmllint --xpath '//testcase/@name' broken.xml)
    equals "$(sort -u <<<"$names" | wc -l)" "$(xmllint --xpath 'string(/*/@tests)' broken.xml)"
}

@test "hostile console text, panic messages and file names stay text" {
    local format
    for format in text junit gradescope; do
        run -1 pagelab grade "$HOSTILE" --only first-fault --format "$format" --out "$format"
        printf '%s\n' "$output" >"$format/printed"
        is_plain "$format/printed"
        is_plain "$format/results.json"
    done
    is_plain hostile.html
    equals "$(grep -c '^Score: ' text/report.txt)" 1
    contains "$(<text/report.txt)" '| </pre><script>a()</script>]]>&x;'
    contains "$(xmllint --xpath 'string(//failure)' junit/junit.xml)" '<script>a()</script>]]>&x;'
    contains "$(xmllint --xpath 'string(//failure/@message)' junit/junit.xml)" '<img src=x>'
    jq -e '[.output_format, (.tests[] | .output_format, .name_format)] | unique == ["text"]' \
        gradescope/gradescope.json
    eval "set -- $(jq -r '.tests[0].replay' text/results.json)"
    equals "$#" 4
    [[ ! -e gone ]]
    mkdir -p named/student
    echo 'int unused;' >named/student/$'<u>\e[5m.c'
    run -2 pagelab grade named
    contains "$output" '<u>'
    lacks "$output" $'\e'
}

@test "Gradescope gets a status, points and a visibility for each test" {
    run -1 --separate-stderr pagelab grade bugs --only 'first-fault,clock-seeded' \
        --format gradescope --reveal after_due_date
    equals "$(jq -c '[.tests[] | [.status, .visibility, .score == .max_score]]' <<<"$output")" \
        '[["passed","visible",true],["failed","after_due_date",false]]'
    jq -e '.score == ([.tests[].score] | add) and .stdout_visibility == "hidden"' <<<"$output"
    lacks "$(jq -r .output <<<"$output")" clock-seeded
    run -2 pagelab grade bugs --reveal visible
    contains "$output" 'only with --format gradescope'
}

@test "a report that cannot be printed is still saved, and the status is 3" {
    local status=0
    pagelab grade "$ROOT/skeleton" --only first-fault --out saved >/dev/full || status=$?
    equals "$status" 3
    contains "$(<saved/report.txt)" 'Score: 0 of'
    run -2 pagelab grade "$ROOT/skeleton" --out saved/report.txt
    contains "$output" saved/report.txt
}

@test "Chromium shows the marks where they belong, on a phone too, and runs nothing of a kernel's" {
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
        --disable-background-networking --disable-component-update --allow-file-access-from-files
        --user-data-dir="$BATS_TEST_TMPDIR/profile")
    # Chromium's sandbox needs a user other than root, and namespaces.
    ((EUID != 0)) && unshare --user --net true || flags+=(--no-sandbox)
    cp "$BATS_TEST_DIRNAME/report_probe.html" .
    HOME=$BATS_TEST_TMPDIR timeout -s KILL 300 chromium "${flags[@]}" \
        --dump-dom "file://$PWD/report_probe.html" >probed.html 2>chromium.log
    equals "$(sed -n 's/^found: //p' probed.html)" "$(
        cat <<'END'
parts: TLB shootdown, Replacement policies
first difference: reference 9, evicts A4, evicts A0
the expected frames lie beside the own: true
stale entry: TLB still holds A0: frame 0 W
its lane: CPU 1
it shows without scrolling: true
the page fits a phone: true
its figures are whole: true
the hostile page fits a phone: true
elements that load or run: 0
elements that a kernel made: 0
its console reads as it was printed: true
END
    )"
}

# explains MUTANT TEST WHAT CODE: the message matches WHAT, and names a line that holds CODE.
explains() {
    local message
    make_mutant "$1" "$1"
    message=$(pagelab grade "$1" --only "$2" --jobs 1 --format json | jq -r '.tests[0].message')
    echo "$1: $message"
    [[ $message =~ $3 ]]
    [[ $message =~ See\ (student/[a-z_]+\.c):([0-9]+)\ in\ [a-z_]+\.$ ]]
    contains "$(sed -n "${BASH_REMATCH[2]}p" "$1/${BASH_REMATCH[1]}")" "$4"
}

@test "for ten kinds of bug the message alone says what went wrong and where" {
    explains clock-hand-reset clock-textbook 'reference 9.*evicted page A4.*evicts page A0' 'choose('
    explains frame-not-zeroed first-fault 'A0 is new.*without being all zeros' 'pte_map('
    explains pins-ignored pin-stays 'A0 was unmapped.*pinned' 'pte_'
    explains unpinned-before-read-ends read-blocked 'unmapped.*read\(\).*waits for the disk' 'pte_'
    explains clean-page-written evict-clean 'written to disk.*A0 has not changed' 'swap_write('
    explains file-not-written-at-unmap mapped-file 'freed.*only up-to-date copy' 'frame_free('
    explains shared-slot-freed-early fork-exit-first 'slot.*freed.*still in use' 'swap_free('
    explains no-flush-after-accessed shootdown-accessed-bit 'TLB of CPU 1.*cleared its A bit' 'pte_'
    explains dirty-cleared-after-write daemon-store-during-write 'write-back.*D set' 'swap_write('
    explains endless-wait-for-frame pin-everything 'vm_fault.*has not returned' 'wait('
}

# make_tests FOLDER PAGES: a public test, a hidden one that counts, and one with 13 frames.
make_tests() {
    local head=$'[test]\nabout = A test.\npart = all\nrule = fault-count\n[machine]\npolicy = clock'
    mkdir -p "$1"/{public,hidden}
    printf '%s\n' '[rubric]' 'format = 1' 'title = T' '[part all]' 'title = All' 'public = 1' \
        'hidden = 2' >"$1/rubric.ini"
    printf '%s\n' "$head" 'frames = 3' '[judge]' 'victims = reference' '[steps]' \
        'main: map A 6' 'main: run uniform A 24' >"$1/public/open.test"
    printf '%s\n' "$head" 'frames = 3' '[judge]' 'victims = reference' '[steps]' \
        "main: map A $2" 'main: run uniform A 24' >"$1/hidden/counts.test"
    printf '%s\n' "$head" 'frames = 13' '[steps]' "main: map A $2" 'main: load A?' \
        >"$1/hidden/spills.test"
}

# observe WORLD SEED WORD...: all that a grading prints and saves, less the wall times.
observe() {
    rm -rf out
    PAGELAB_SEED=$2 pagelab grade spy --tests "$1" --jobs 1 --out out "${@:3}" >printed 2>progress ||
        echo "status $?"
    tail -n +1 printed progress out/* | sed -E 's/ time="[0-9.]*"//; /"seconds":/d'
}

# If nothing changes with the seed and the workload, then no text, figure or hash tells of them.
@test "no output for students depends on the seed, a hidden workload or a hidden console" {
    inject spy '
        if (frame_count() == 13) {
            kprintf("SPILLED %lx %lx\n", (unsigned long)user->address, boot_config.seed);
            panic("SPILLED %lx", boot_config.seed);
        }'
    patch --silent -d spy -p1 <"$ROOT/reference/mutants/clock-hand-reset.patch"
    make_tests one 6
    make_tests other 7
    local staff options seen
    staff=$(observe one 424242)
    contains "$staff" '| SPILLED'
    contains "$staff" '--secret-seed'
    contains "$staff" 'expected_faults'
    for options in '--audience=student --format='{text,html} --format={junit,gradescope}; do
        # shellcheck disable=SC2086 # the options are split on purpose
        {
            seen=$(observe one 424242 $options)
            equals "$(observe other 7 $options)" "$seen"
        }
        contains "$seen" 'status 1'
        contains "$seen" '"name": "spills"'
        lacks "$seen" SPILLED
    done
}

@test "a mistake in a hidden test or in the seed is not quoted to students" {
    make_tests mistaken 'SECRET'
    run -2 pagelab grade bugs --tests mistaken
    contains "$output" SECRET
    run -2 pagelab grade bugs --tests mistaken --format junit
    contains "$output" 'hidden/counts.test:11'
    lacks "$output" SECRET
    mv mistaken/hidden/counts.test mistaken/hidden/counts.TEST.txt
    run -2 pagelab grade bugs --tests mistaken --format junit
    contains "$output" 'hidden/counts.TEST.txt:11'
    lacks "$output" SECRET
    PAGELAB_SEED=424242x run -2 pagelab grade bugs --format gradescope
    contains "$output" PAGELAB_SEED
    lacks "$output" 424242
}
