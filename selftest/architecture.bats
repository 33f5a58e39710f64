#!/usr/bin/env bats
# The lint that holds the grader to docs/architecture.md.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -r "$ROOT"/{grader,docs} .
}

# refuses FILE LINE WORDS
refuses() {
    echo "$2" >>"grader/$1"
    run -1 "$ROOT/scripts/check-includes" .
    [[ $output == *"$3"* ]]
    cp "$ROOT/grader/$1" "grader/$1"
}

@test "an include against the order, a circle, a rule that updates and stray JSON fail the lint" {
    run -0 "$ROOT/scripts/check-includes" .
    refuses judge/judge.c '#include "report/style.h"' 'judge/ may not include report/'
    refuses base/hash.c '#include "../cli/command.h"' 'base/ may not include cli/'
    refuses intake/names.c '#include "intake/intake.h"' 'loop'
    refuses judge/rules/progress.c '#include "judge/model/updates.h"' 'a rule only reads the model'
    refuses mark/points.c 'json_t *results;' 'JSON outside a format'
}
