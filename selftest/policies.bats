#!/usr/bin/env bats
# No policy passes another's tests.
# Slow

load helpers

# NRU and Random leave the choice open, so they are not among these.
POLICIES=(fifo second-chance clock enhanced-clock lru nfu aging working-set wsclock)

# rotate DISTANCE FOLDER: each policy answers to the name of the one DISTANCE places after it.
rotate() {
    local i count=${#POLICIES[@]}
    copy_reference "$2"
    for i in "${!POLICIES[@]}"; do
        sed -i "s/\.name = \"${POLICIES[i]}\"/.name = \"${POLICIES[(i + $1) % count]}\"/" \
            "$2/student/${POLICIES[i]//-/_}.c"
    done
}

# survivors FOLDER SUITE NAME...: prints the names under which no test finds a wrong victim.
survivors() {
    local folder=$1 suite=$2 globs
    shift 2
    globs=$(printf '%s-*,' "$@")
    pagelab grade "$folder" --suite "$suite" --only "${globs%,}" --jobs 1 \
        --format json >"$folder/results.json" 2>/dev/null || (($? == 1)) || return
    jq -r '[.tests[] | select(.status == "fail" and .rule == "fault-count") | .name] as $failed
        | $ARGS.positional[] | . as $name | select($failed | any(startswith($name + "-")) | not)' \
        "$folder/results.json" --args "$@"
}

@test "a policy passes under its own name" {
    rotate 0 "$BATS_TEST_TMPDIR"
    equals "$(survivors "$BATS_TEST_TMPDIR" public fifo clock | xargs)" "fifo clock"
}

# bats test_tags=long
@test "under the name of any other policy, each one fails a test" {
    local distance folder left names
    for ((distance = 1; distance < ${#POLICIES[@]}; distance++)); do
        folder=$BATS_TEST_TMPDIR/$distance
        rotate "$distance" "$folder"
        left=$(survivors "$folder" public "${POLICIES[@]}")
        # The public tests are shorter, so the hidden ones get only what those let through.
        if [[ -n $left ]]; then
            mapfile -t names <<<"$left"
            left=$(survivors "$folder" hidden "${names[@]}")
        fi
        equals "distance $distance: $left" "distance $distance: "
    done
}
