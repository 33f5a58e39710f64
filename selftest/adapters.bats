#!/usr/bin/env bats
# The autograders for Autolab and PrairieLearn, laid out and started as their documentation says.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    make_mutant clock-hand-reset work
}

# pack PLATFORM
pack() {
    PAGELAB_SEED=7351029 make -s -C "$ROOT" "$1" BUILD="$BUILD" PACKED="$PWD" ARGS='--only first-fault,clock-seeded'
}

@test "Autolab's last line has the score, and PrairieLearn's score is a fraction; neither tells a secret" {
    run -1 --separate-stderr pagelab grade work --only first-fault,clock-seeded --seed 7351029 --format autolab
    equals "$(tail -1 <<<"$output" | jq -c .scores)" "{\"pagelab\":$(pagelab list --only first-fault | awk '{ print $4 + 0 }')}"
    lacks "$output" 'At reference'
    run -1 --separate-stderr pagelab grade work --only first-fault,clock-seeded --seed 7351029 --format prairielearn
    jq -e '.gradable and (.score - .tests[0].points / ([.tests[].max_points] | add) | fabs) < 1e-6' <<<"$output"
    lacks "$output" 'At reference'
}

@test "on Autolab, a job with no grade says why and ends with an empty score, not with a 0" {
    run -0 pack autolab
    contains "$output" 'never runs a job as root'
    contains "$output" 'Autolab releases a 0'
    tar -xf autolab/autograde.tar
    # is_ungraded GRADER REASON [VARIABLE]
    is_ungraded() {
        echo "$1" >autograder/grade-once
        tar -cf autograde.tar autograder/{run,grade-once}
        run -0 make -s -f autolab/autograde-Makefile "${@:3}"
        contains "$output" "$2"
        equals "$(jq -c . <<<"${lines[-1]}")" '{"scores":{"pagelab":null}}'
    }
    is_ungraded 'printf "half a line"; exit 3' 'NOT GRADED'
    contains "$output" "ARGS='--suite public'"
    is_ungraded 'echo "it is damaged" >&2; exit 2' 'it is damaged'
    contains "$output" 'SUBMISSION NOT READABLE'
    is_ungraded 'sleep 60' TIME_LIMIT TIME_LIMIT=0.1
}

@test "PrairieLearn's question shows the uploaded file, and has no deprecated key" {
    pack prairielearn
    contains "$(sed -n '/<pl-submission-panel>/,$p' prairielearn/question.html)" '<pl-file-preview>'
    equals "$(jq -c '.externalGradingOptions | keys' prairielearn/info.json)" '["entrypoint","image","timeout"]'
}

# bats test_tags=long
@test "make in Autolab's folder grades the upload" {
    pack autolab
    mkdir job
    cp autolab/autograde.tar job/
    cp autolab/autograde-Makefile job/Makefile
    tar -czf job/handin.tar.gz -C work student
    run -0 --separate-stderr env -u BUILD make -s -C job
    tail -1 <<<"$output" | jq -e '.scores.pagelab > 0'
    lacks "$output" 7351029
}

# bats test_tags=long
@test "PrairieLearn's entry point grades, and says when it cannot" {
    pack prairielearn
    jq -e '.uuid | length == 36' prairielearn/info.json
    mkdir -p grade/student
    cp -r prairielearn/tests grade/
    tar -czf grade/student/submission.tar.gz -C work student
    env -u BUILD grade/tests/run
    jq -e '.gradable and .score > 0 and .score < 1' grade/results/results.json
    echo garbage >grade/student/submission.tar.gz
    env -u BUILD grade/tests/run
    jq -e '.gradable == false and (.format_errors[0] | test("submit again"))' grade/results/results.json
}
