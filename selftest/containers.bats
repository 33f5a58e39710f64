#!/usr/bin/env bats
# The images, the staff's CI recipes and the Gradescope autograder, in real containers.
# The images start from a bare Debian 13, and the autograder from a bare Debian 12.
# Privileged
# Slow
# bats file_tags=long

load helpers

SLICE=first-fault,clock-textbook,clock-seeded,shootdown-evict,shootdown-held
SEED=735102938475611

setup_file() {
    # Debian's bats fails on a skip in here, so setup does that.
    is_privileged || return 0
    export CONTAINERS_CONF=$ROOT/selftest/containers.conf ENGINE=podman LIMITS='--cpus 0.5 --memory 768m'
    export IMAGE=pagelab-selftest AUTOGRADER=$BATS_FILE_TMPDIR/autograder.zip WERROR=-Werror BASE OLD_BASE
    BASE=$("$ROOT/selftest/make-base" trixie)
    OLD_BASE=$("$ROOT/selftest/make-base" bookworm)
    make -s -C "$ROOT" docker-images
    PAGELAB_SEED=$SEED make -s -C "$ROOT" gradescope BUILD="$BUILD" ARGS="--only $SLICE"
    unzip -q "$AUTOGRADER" -d "$BATS_FILE_TMPDIR/source"
    podman build --layers=false --file "$ROOT/selftest/gradescope.Dockerfile" \
        --build-arg "BASE=$OLD_BASE" --tag "$IMAGE-gradescope" "$BATS_FILE_TMPDIR/source"
}

# The student image stays, since it seldom changes and is slow to build.
teardown_file() {
    is_privileged || return 0
    podman rmi --ignore "$IMAGE-staff" "$IMAGE-gradescope"
}

setup() {
    is_privileged || skip 'making the base image needs root, with the right to make namespaces'
    cd "$BATS_TEST_TMPDIR" || return
    mkdir submission results
    export STUDENT_REPOSITORY=course/lab-17
}

# autograde [OPTION]...: grades ./submission into ./results, with no Landlock.
# shellcheck disable=SC2120 # shellcheck misses the calls through run
autograde() {
    podman run --rm --network none --cpus 0.5 --memory 768m --env PAGELAB_SANDBOX_OFF=landlock \
        --volume "$PWD/submission:/autograder/submission" --volume "$PWD/results:/autograder/results" \
        "$@" "$IMAGE-gradescope"
}

result() {
    jq -c "$1" results/results.json
}

# release IMAGE
release() {
    podman run --rm --network none --entrypoint cut "$1" -d. -f1 /etc/debian_version
}

@test "the images are tested on the Debian that they and the recipes name, and the autograder on 12" {
    equals "$(grep -rho 'debian:[0-9]*' "$ROOT/docker" | sort -u)" "debian:$(release "$IMAGE-staff")"
    equals "$(release "$IMAGE-gradescope")" 12
}

@test "on arm64, apt can install the package list in Debian 12 and 13" {
    printf '#!/bin/sh\necho aarch64\n' >./uname
    chmod +x uname
    printf '%s;\n' 'APT::Architecture arm64' 'APT::Architectures arm64' 'APT::Get::Simulate true' \
        'Dir::State::status "/dev/null"' >apt.conf
    for base in "$OLD_BASE" "$BASE"; do
        run -0 podman run --rm --network host --volume "$PWD/uname:/usr/local/bin/uname:ro" \
            --volume "$PWD/apt.conf:/etc/apt/apt.conf.d/arm64:ro" --volume "$ROOT:/source:ro" --tmpfs /var/lib/apt/lists \
            "$base" sh -c '/source/scripts/packages grade && apt-cache show --no-all-versions bochs'
        contains "$output" 'gcc-x86-64-linux-gnu gdb-multiarch'
        contains "$output" 'Architecture: arm64'
    done
}

# Debian 13 has no GDB without Python's library.
@test "both images run as a user, with no Python program, and the student's has none of the assignment" {
    for image in student staff; do
        run -0 podman run --rm --network none --entrypoint sh "$IMAGE-$image" -c \
            'id -un; find / -xdev -name "python[0-9]*" -type f -executable 2>&-; :'
        equals "$output" pagelab
    done
    run -0 podman run --rm --network none --user 0 "$IMAGE-student" \
        find / -xdev -name rubric.ini -o -name '*.test' -o -name shootdown.c
    equals "$output" ''
}

@test "make docker-grade gives the reference full marks, on the secret seed" {
    PAGELAB_SEED=$SEED run -0 --separate-stderr \
        make -s -C "$ROOT" docker-grade SUBMISSION=reference ARGS="--only $SLICE --format json"
    equals "$(jq -c '[.seed, .score == .max_score, [.tests[].status]]' <<<"$output")" \
        "[$SEED,true,[\"pass\",\"pass\",\"pass\",\"pass\",\"pass\"]]"
}

@test "a mutant loses points, in a private folder or an archive with an odd name" {
    local folder='a, "b": c'
    make_mutant clock-hand-reset "$folder"
    tar -czf mutant.tar.gz "$folder"
    chown -R 60123 "$folder"
    chmod 700 "$folder"
    for path in "$folder" mutant.tar.gz; do
        run -1 --separate-stderr "$ROOT/docker/grade" "$path" --only first-fault,clock-textbook --format json
        equals "$(jq -c '[.tests[] | .status], .tests[1].rule' <<<"$output" | xargs)" '[pass,fail] fault-count'
    done
}

@test "a replay command from docker/grade can be pasted on the host" {
    local replay
    make_mutant clock-hand-reset 'my lab'
    ln -s "$ROOT/docker" docker
    ln -s "$BUILD" build
    cp -r "$ROOT/tests" 'my, "tests"'
    copy_reference solution
    run -1 docker/grade 'my lab' --only clock-textbook --tests 'my, "tests"' --reference=solution
    replay=$(sed -n 's/^ *Replay:* *//p' <<<"$output")
    equals "$replay" \
        "build/pagelab debug 'my lab' clock-textbook --tests '$PWD/my, \"tests\"' --reference $PWD/solution"
    run bash -c "$replay --script /dev/null"
    contains "$output" fault-count
}

@test "a missing submission is the user's error, and a missing image the host's" {
    run -2 "$ROOT/docker/grade" nowhere
    contains "$output" 'no submission at "nowhere"'
    IMAGE=pagelab-absent run -3 "$ROOT/docker/grade" submission
}

@test "with no Landlock, the staff image refuses hidden tests unless it runs as root" {
    local grade=(--rm --network none --env PAGELAB_SANDBOX_OFF=landlock --volume "$ROOT/reference:/lab:ro"
        "$IMAGE-staff" grade . --only clock-seeded)
    run -3 podman run "${grade[@]}"
    contains "$output" 'refusing to run hidden tests'
    run -0 podman run --user 0 "${grade[@]}"
}

@test "the handout's Dockerfile gives a student all that make grade needs" {
    make -s -C "$ROOT" handout BUILD="$BUILD" HANDOUT="$PWD/handout.tar.gz"
    tar -xzf handout.tar.gz
    copy_reference pagelab
    # The staff image was compiled with the same tools, so linking is proof enough here.
    mkdir pagelab/build
    cp -r "$BUILD/release" pagelab/build
    chown -R 60123 pagelab/build
    chown 60123 pagelab
    run -0 make -s -C pagelab docker-shell <<<'make -s grade ARGS="--only clock-textbook" && pagelab --version'
    equals "$(stat -c %u pagelab/build/pagelab)" 60123
}

@test "GitHub's staff job reports lost points, and insists on a seed" {
    local step
    step=$(sed -n '/run: |/,/- uses/s/^          //p' "$ROOT/docker/ci/github-staff.yml")
    ln -s "$ROOT/docker" docker
    echo 'not C' >submission/clock.c
    run ! bash -ec "$step"
    contains "$output" PAGELAB_SEED
    PAGELAB_SEED=$SEED bash -ec "$step"
    equals "$(jq -c '[.seed, .score, .max_score]' results.json)" "[$SEED,0,100]"
    rm submission/clock.c
    PAGELAB_SEED=$SEED run ! bash -ec "$step"
}

@test "the staff's jobs name the student's clone in replay commands" {
    local only='--only clock-textbook'
    make_mutant clock-hand-reset submission
    ln -s "$ROOT/docker" docker
    ln -s "$BUILD" build
    export PAGELAB_SEED=$SEED STUDENT_PROJECT=course/lab-17
    bash -ec "$(sed -n "s/--format/$only &/; /run: |/,/- uses/s/^          //p" "$ROOT/docker/ci/github-staff.yml")"
    bash -ec "$(sed -n "s/--format/$only &/; /# Replay/,/^  artifacts:/s/^    - //p" "$ROOT/docker/ci/gitlab-staff.yml")"
    contains "$(jq -r '.tests[].replay' results.json)" 'pagelab debug lab-17 clock-textbook'
    contains "$(<junit.xml)" 'build/pagelab debug lab-17 clock-textbook'
}

@test "GitLab's staff job fetches a commit and writes JUnit, with no Landlock" {
    git init -q lab.git
    echo 'not C' >lab.git/clock.c
    git -C lab.git add .
    git -C lab.git -c user.name=student -c user.email= commit -qm work
    mkdir -p checkout/build
    cp -r "$ROOT"/{grader,reference,skeleton,tests} checkout
    cp "$BUILD/pagelab" checkout/build
    echo all: >checkout/Makefile
    # Git takes the server's address to mean this folder.
    env -u PAGELAB_HOME -C checkout PAGELAB_SEED=$SEED PAGELAB_SANDBOX_OFF=landlock STUDENT_READ_TOKEN=token \
        CI_SERVER_FQDN=localhost STUDENT_PROJECT=lab STUDENT_REF=HEAD GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1 \
        GIT_CONFIG_KEY_0="url.$PWD/.insteadOf" GIT_CONFIG_VALUE_0=https://staff:token@localhost/ \
        bash -ec "$(sed -n '/^  script:/,/^  artifacts:/s/^    - //p' "$ROOT/docker/ci/gitlab-staff.yml")"
    equals "$(xmllint --xpath 'count(//testcase)' checkout/junit.xml)" "$(pagelab list | wc -l)"
    equals "$(jq .seed checkout/results/results.json)" $SEED
}

@test "Gradescope: the reference passes, and only public tests are visible" {
    copy_reference submission
    autograde
    equals "$(result '[.tests[] | select(.max_score > 0) | .score == .max_score]')" '[true,true,true,true,true]'
    equals "$(result '[.tests[] | select(.visibility != "visible") | .name | test("seeded|held")]')" '[true,true]'
}

@test "Gradescope: a mutant, sent as loose files, loses points and learns no seed" {
    make_mutant clock-hand-reset .
    mv student/* submission
    autograde
    equals "$(result '[.tests[] | select(.score < .max_score) | .name | test("clock")]')" '[true,true]'
    lacks "$(result .)" $SEED
    equals "$(result . | grep -o '[^ ]*pagelab debug [^ ]*' | sort -u)" 'build/pagelab debug .'
}

@test "Gradescope: source/, results/ and the metadata are out of a submission's reach" {
    local secrets=(source/seed source/pagelab/reference/student/evict.c
        source/pagelab/tests/hidden/clock-seeded.test results/results.json submission_metadata.json)
    copy_reference submission
    printf '__asm__(".incbin \\"%s\\"");\n' /etc/passwd "${secrets[@]/#//autograder/}" >submission/student/spy.c
    autograde
    for secret in "${secrets[@]}"; do
        contains "$(result .)" "file not found: /autograder/$secret"
    done
    lacks "$(result .)" 'file not found: /etc/passwd'
}

@test "Gradescope: an unreadable submission is told why" {
    mkdir -p 'submission/a"\/student'
    touch 'submission/a"\/student/x"y.c'
    autograde
    equals "$(result '[.score, .tests[].name]')" '[0,"SUBMISSION NOT READABLE"]'
    contains "$(result .output)" 'has a quote'
}

@test "Gradescope: a broken emulator or a killed run says NOT GRADED" {
    copy_reference submission
    # shellcheck disable=SC2016 # for the stand-in to expand
    printf '#!/bin/sh\nkill -KILL $PPID\n' >killer
    chmod +x killer
    for fault in /bin/false:/usr/bin/bochs-bin "$PWD/killer:/autograder/source/pagelab/build/pagelab"; do
        rm -f results/*
        run ! autograde --volume "$fault:ro" --pid private --entrypoint '["sh", "-c", "./run_autograder; exit"]'
        equals "$(result '[.tests[] | .name, .status]')" '["NOT GRADED","failed"]'
        contains "$(result .output)" 'not your fault'
    done
}

@test "Gradescope: setup fails where the reference does not get full marks" {
    run -1 autograde --volume /bin/false:/usr/bin/bochs-bin:ro --entrypoint '["bash", "source/setup.sh"]'
    contains "$output" 'must not be used'
}

@test "make gradescope draws a secret seed, keeps it, and refuses a bad one" {
    local pack=(make -s -C "$ROOT" gradescope BUILD="$BUILD")
    "${pack[@]}" AUTOGRADER="$PWD/first.zip"
    "${pack[@]}" AUTOGRADER="$PWD/other.zip"
    seed=$(unzip -p first.zip seed)
    [[ $seed != "$(unzip -p other.zip seed)" ]]
    PAGELAB_SEED=secret run -2 "${pack[@]}" AUTOGRADER="$PWD/first.zip"
    contains "$output" PAGELAB_SEED
    run -2 "${pack[@]}" AUTOGRADER="$PWD/first.zip" ARGS='--seed 4'
    contains "$output" 'cannot take --seed'
    run -2 "${pack[@]}" AUTOGRADER="$PWD/first.zip" ARGS='--tests=tests'
    contains "$output" 'cannot take --tests'
    "${pack[@]}" AUTOGRADER="$PWD/first.zip"
    equals "$(unzip -p first.zip seed) $(stat -c %a first.zip first.seed | xargs)" "$seed 600 600"
}
