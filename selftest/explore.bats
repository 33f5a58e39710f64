#!/usr/bin/env bats
# pagelab explore, races by decisions, and generated tests.
# Slow

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# explore STATUS FOLDER OPTION...
explore() {
    run "-$1" --separate-stderr pagelab explore "${@:2}" --format json
}

is() {
    equals "$(jq -c "$1" <<<"$output")" "$2"
}

# write_test SUITE NAME: a folder `tests` gets that test, whose lines after [test] come from stdin.
write_test() {
    mkdir -p "tests/$1"
    printf '[rubric]\ntitle = T\n[part paging]\n%s = 1\n' "$1" >tests/rubric.ini
    printf '[test]\nabout = A.\npart = paging\nrule = progress\n%s\n' "$(cat)" >"tests/$1/$2.test"
}

@test "the reference has no finding, and the report says what was tried and what was not reached" {
    copy_reference work
    sed -i '/^void vm_unpin/i void never_called(void)\n{\n    kprintf("no");\n}\n' work/student/pin.c
    explore 0 work --runs 40
    is '[.runs, .findings, .unwritten, .runs_with.fork > 0, .facts.errors > 0]' '[40,[],[],true,true]'
    contains "$output" "student/pin.c:$(grep -n 'kprintf("no")' work/student/pin.c | cut -d: -f1)"
    lacks "$output" student/swap_bitmap.c:25
}

@test "a finding is small, is the same for any --jobs, and replays under grade and debug" {
    make_mutant read-leaves-page-clean work
    explore 1 work --runs 30 --jobs 2 --out found --fail-fast
    is '.findings | map([.rule, .steps < 8])' '[["lost-write",true]]'
    local first=$output name
    name=$(jq -r '.findings[0].test' <<<"$output")
    explore 1 work --runs 30 --jobs 1 --out found --fail-fast
    equals "$output" "$first"

    run -1 --separate-stderr pagelab grade work --tests found --format json
    is '.tests[0].message' "$(jq -c '.findings[0].message' <<<"$first")"
    run -0 pagelab grade "$ROOT/reference" --tests found
    run -1 pagelab debug work "$name" --tests found <<<verdict
    contains "$output" 'only up-to-date copy'
    write_test hidden renamed < <(sed -n '/^\[machine/,$p' "found/public/$name.test")
    run -1 pagelab grade work --tests tests --seed 99
}

@test "a part that is not written or is dropped stays out, and stubs alone are refused" {
    copy_reference work
    cp "$ROOT"/skeleton/student/{fork,lru}.c work/student/
    cp -r "$ROOT/tests" .
    sed -i '/^\[part daemon\]/a dropped = yes' tests/rubric.ini
    explore 0 work --runs 20 --tests tests
    is '[(.unwritten | index("vm_fork") != null), .runs_with["shared-mapping"], .runs_with.daemon,
        (.policies | index("lru"))]' '[true,0,0,null]'
    run -2 pagelab explore work --part sharing
    contains "$output" 'nothing to explore yet'
    run -2 pagelab explore work --part daemon --tests tests
    contains "$output" 'has no part "daemon"'
    run -2 pagelab explore "$ROOT/skeleton"
    contains "$output" 'vm_fault is not written'
}

@test "wrong usage is named, and a course's rubric is not overwritten" {
    run -2 pagelab explore "$ROOT/reference" --runs 1 --seconds 1
    contains "$output" 'either --runs or --seconds'
    cp -r "$ROOT/tests" .
    run -2 pagelab explore "$ROOT/reference" --out tests
    contains "$output" 'rubric of other tests'
    diff -r tests "$ROOT/tests"
    run -0 pagelab grade "$ROOT/reference" --only first-fault --seed 5
    contains "$output" 'pagelab explore --seed'
}

@test "a decision holds a thread at its point, whether the racers share a CPU or not" {
    make_mutant two-copies-give-up work
    for cpu in 0 1; do
        for point in {0..20}; do
            write_test public "cpu-$cpu-at-$point" <<END
[machine]
frames = 2
[steps]
main: map A 4
main: map B 4
main: store B2..B3
main: fork child cpu $cpu
child: store A3 | main: store B1 @ child $point main
END
        done
    done
    run -1 --separate-stderr pagelab grade work --tests tests --format json
    is '[.tests[] | select(.status == "fail") | .name] |
        [(map(.[:5]) | unique), any(endswith("at-0"))]' '[["cpu-0","cpu-1"],false]'
    run -0 pagelab grade "$ROOT/reference" --tests tests
}

@test "an error passes only if the run justifies it" {
    write_test public errors <<'END'
[machine]
frames = 2
[judge]
errors = justified
[steps]
main: map A 4
main: store A0 A1
main: disk fail-write
main: store A2
main: store A2 A3
main: pin A2..A3
main: load A0
main: unpin A3
main: load A0
END
    run -0 --separate-stderr pagelab grade "$ROOT/reference" --tests tests --format json
    is '.tests[0].facts.errors' 2
    copy_reference work
    sed -i '/^void vm_unpin/,/^}/{/unpin_pages/d}' work/student/pin.c
    run -1 --separate-stderr pagelab grade work --tests tests --format json
    is '.tests[0] | [.rule, .line]' '["progress",18]'
}

@test "a generated test shows its shrunk scenario to staff only, and spares what the reference fails" {
    make_mutant read-leaves-page-clean work
    write_test hidden drawn <<<$'[generate]\nruns = 12\nwith = read threads\nalways = read'
    run -1 --separate-stderr pagelab grade work --tests tests --format json
    contains "$(jq -r '.tests[0].scenario' <<<"$output")" ': read '
    run -1 pagelab grade work --tests tests --audience student
    lacks "$output" '[steps]'
    run -1 pagelab debug work drawn --tests tests <<<verdict
    contains "$output" 'The rule lost-write is broken'
    run -0 pagelab grade work --tests tests --reference work
}

@test "a mistake in a race or in [generate] is named with its line" {
    local case
    for case in '[steps]\nmain: tick @ main 1 ghost=has no step in this race' \
        '[steps]\nmain: tick | main: tick @ main 1 main=cannot race with itself' \
        '[steps]\nmain: tick @ main=a decision names who is held' \
        '[generate]\nwith = pin=[generate] needs' \
        '[generate]\nruns = 2\n[machine]\nframes = 3=draws its machine and its steps'; do
        write_test public bad < <(printf '%b' "${case%=*}")
        run -2 pagelab list --tests tests
        contains "$output" 'bad.test:'
        contains "$output" "${case##*=}"
    done
}
