#!/usr/bin/env bats
# A short pass of each fuzz target from its seeds, bounded by runs so that load does not matter.

# bats file_tags=long

load helpers

# fuzz NAME RUNS
fuzz() {
    rm -rf "$BUILD/fuzz/$1.work"
    run -0 make -C "$ROOT" BUILD="$BUILD" "fuzz-$1" FUZZ_OPTIONS="-seed=1 -runs=$2 -reload=0"
    contains "$output" "Done $2 runs"
    # New inputs were found, so the code under test was reached and is instrumented.
    contains "$output" $'\tNEW '
}

@test "Bochs's replies" {
    fuzz replies 20000
}

@test "GDB's packets" {
    fuzz packets 2000
}

@test "evidence into the judge" {
    fuzz evidence 1000
}

@test "traces" {
    fuzz trace 20000
}

@test "test files and the rubric" {
    fuzz test_file 1500
}
