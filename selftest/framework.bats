# What an instructor changes without touching the grader: the examples of docs/changing-tests.md.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -r "$ROOT/tests" .
    copy_reference reference
}

# example NAME: saves the code block that the page labels with NAME, under that name.
example() {
    awk -v name="$1" '/^```/ { inside = $2 == name; next } inside' "$ROOT/docs/changing-tests.md" | grep . >"./$1"
}

grade() {
    pagelab grade "$@" --tests tests --reference reference --format json 2>/dev/null
}

# refuses FILE SED_SCRIPT MESSAGE
refuses() {
    sed -i "$2" "tests/$1"
    run -2 pagelab list --tests tests
    cp "$ROOT/tests/$1" "tests/$1"
    contains "$output" "tests/$1:$3"
}

@test "a part can be reweighted, and another dropped" {
    sed -i '/^\[part \(pinning\|daemon\)\]/,/^$/d' tests/rubric.ini
    example rubric-excerpt.ini
    cat rubric-excerpt.ini >>tests/rubric.ini
    run -0 pagelab list --tests tests
    equals "$(awk '$2 == "pinning" { sum += $4 } END { print sum }' <<<"$output")" 12.5
    run -0 grade reference --only 'daemon-*,pin-stays'
    equals "$(jq -c '[.tests[].name]' <<<"$output")" '["pin-stays"]'
    equals "$(jq '.score' <<<"$output")" "$(pagelab list --tests tests | awk '$1 == "pin-stays" { print $4 + 0 }')"
}

@test "an added test passes the reference and fails a kernel with the bug" {
    example tests/hidden/pin-survives-scan.test
    run -0 grade reference --only pin-survives-scan
    make_mutant pins-ignored mutant
    run -1 grade mutant --only pin-survives-scan
    equals "$(jq -r '.tests[0].rule' <<<"$output")" pinned-page
}

@test "an added policy is graded and simulated" {
    example reference/student/lifo.c
    example tests/public/lifo-small.test
    copy_reference right
    cp reference/student/lifo.c right/student/
    echo '/* Not the same file as the reference, so both are booted. */' >>right/student/lifo.c
    run -0 grade right --only lifo-small
    run -0 --separate-stderr pagelab sim right --policy lifo --frames 2 --refs '1 2 3 1 4 1' --format json
    equals "$(jq .faults <<<"$output")" 4

    sed -i 's/UINT64_MAX - //' right/student/lifo.c
    run -1 grade right --only lifo-small
    equals "$(jq -r '.tests[0].rule' <<<"$output")" fault-count
}

@test "one early bug reads as one cause" {
    make_mutant frame-not-zeroed mutant
    run -1 grade mutant --only 'first-fault,evict-clean,swap-round-trip,pin-stays'
    equals "$(jq -c '[.tests[].cause] | sort' <<<"$output")" '[null,"first-fault","first-fault","first-fault"]'
}

@test "a mistake in a test gets its file, line and reason" {
    local file=public/evict-clean.test
    line_of() { grep -n -m1 "$1" "tests/$file" | cut -d: -f1; }
    refuses $file 's/^frames.*/frames = many/' "$(line_of ^frames): frames must be a number"
    refuses $file 's/^frames/frame/' "$(line_of ^frames): this section has no key \"frame\""
    refuses $file 's/^part.*/part = pagin/' "$(line_of ^part): the rubric has no [part pagin]"
    refuses $file 's/^needs.*/needs = nothing/' "$(line_of ^needs): it needs \"nothing\""
    refuses $file 's/^needs.*/needs = evict-clean/' "$(line_of ^needs): through \"evict-clean\", the test needs itself"
    refuses $file 's/^prove.*/prove = luck >= 1/' "$(line_of ^prove): the fact must be one of"
    refuses $file 's/^prove.*/prove = faults <= 9% of baseline/' "$(line_of ^prove): [judge] compares with a baseline"
    refuses $file 's/^main: load.*/main: load Q1/' "$(line_of ': load'): region Q is not mapped"
    refuses $file 's/^main: load.*/main: load A999/' "$(line_of ': load'): the page must be a number"
    refuses $file 's/^main: load/nobody: load/' "$(line_of ': load'): "
    refuses $file 's/^main: load.*/load A/' "$(line_of ': load'): expected [section]"
    refuses $file 's/^rule.*/format = 2/' "$(line_of ^rule): the format that this pagelab reads"
}

@test "a mistake in the rubric gets its file, line and reason" {
    local line
    line=$(grep -n -m1 '^public' tests/rubric.ini | cut -d: -f1)
    refuses rubric.ini "${line}s/.*/public = -1/" "$line: points are a number"
    refuses rubric.ini "${line}s/.*/pubic = 1/" "$line: a part has no key"
    refuses rubric.ini "${line}p" "$((line + 1)): \"public\" is given twice"
}

@test "tests and rubrics mean the same however an editor saves them" {
    local clean file
    clean=$(grade reference --only clock-textbook | without_seconds)
    contains "$clean" '"pass"'
    for file in rubric.ini public/clock-textbook.test; do
        sed 's/$/\r/' "$ROOT/tests/$file" | iconv -t UTF-16 >"tests/$file"
    done
    equals "$(grade reference --only clock-textbook | without_seconds)" "$clean"
    for file in rubric.ini public/clock-textbook.test; do
        { printf '\xef\xbb\xbf' && sed 's/^\[.*\|^[a-z-]* =/\U&/; s/^/\t/' "$ROOT/tests/$file"; } >"tests/$file"
    done
    equals "$(grade reference --only clock-textbook | without_seconds)" "$clean"
    for file in rubric.ini public/clock-textbook.test; do
        sed 's/ = \(.*\)/ = "\1"/; s/ /\xc2\xa0/g' "$ROOT/tests/$file" >"tests/$file"
    done
    equals "$(grade reference --only clock-textbook | without_seconds)" "$clean"
}

@test "text in a code page that cannot be told gets a warning, and other text gets none" {
    local title
    for title in '\xd1\xf3\xf0\xee' 'TLB \xb1\xed' '\x83Q\x83S'; do
        LC_ALL=C sed "s/^title = .*/title = $title/" "$ROOT/tests/rubric.ini" >tests/rubric.ini
        run -0 pagelab list --tests tests --only first-fault
        contains "${lines[0]}" "tests/rubric.ini:6: this text is in an unknown code page"
        equals "${#lines[@]}" 2
    done
    for title in 'Gr\xf6\xdfe \xe0 5 \x80' 'Страницы' 'Paging # \xd1\xf3\xf0\xee'; do
        LC_ALL=C sed "s/^title = .*/title = $title/" "$ROOT/tests/rubric.ini" >tests/rubric.ini
        run -0 pagelab list --tests tests --only first-fault
        lacks "$output" warning
    done
}

@test "docs/topics.md names every test, and only tests that exist" {
    local names pattern covered=
    names=$(basename -s .test "$ROOT"/tests/*/*.test | sort)
    while read -r pattern; do
        covered+=$(grep -x -- "${pattern//\*/.*}" <<<"$names")$'\n'
    done < <(awk -F'|' 'NF == 6 { print $5 }' "$ROOT/docs/topics.md" | grep -o '[a-z*-]*[a-z*]`' | tr -d '`')
    equals "$(grep . <<<"$covered" | sort -u)" "$names"
}
