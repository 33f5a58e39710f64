#!/usr/bin/env bats
# Which commit of a repository counts, the forms that staff keep repositories in, and their failures.

load helpers

TERMS=(--due '2024-11-04 23:59' --timezone UTC --late-penalty 10%/day)
EARLY='2024-11-01 10:00' TIMELY='2024-11-04 18:00' JUST='2024-11-04 22:00' LATE='2024-11-05 09:00'

# Right work earns 100, half of it 40, and the stubs 0. Each kind is graded once, for all tests.
setup_file() {
    export SHARED=$BATS_FILE_TMPDIR GIT_CONFIG_GLOBAL=$BATS_FILE_TMPDIR/gitconfig
    cd "$SHARED" || return
    printf '%s\n' '[user]' 'name = student' 'email = student@example.org' '[init]' 'defaultBranch = main' \
        '[protocol "file"]' 'allow = always' '[uploadpack]' 'allowFilter = true' '[advice]' 'detachedHead = false' >gitconfig
    mkdir -p tests/public kinds/stubs
    printf '[part clock]\npublic = 60\n[part fifo]\npublic = 40\n' >tests/rubric.ini
    for name in clock fifo; do
        sed "/^needs/d; /^script/d; s/^part = .*/part = $name/" "$ROOT/tests/public/$name-textbook.test" >"tests/public/$name.test"
    done
    copy_reference kinds/right
    make_mutant clock-hand-reset kinds/half
    cp -r "$ROOT/skeleton/student" kinds/stubs
    pagelab batch kinds --out graded --tests tests >/dev/null 2>&1 || equals $? 1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir class
}

# at TIME REPOSITORY ARGUMENT...: git, with its clock at that time.
at() {
    GIT_AUTHOR_DATE="$1 +0000" GIT_COMMITTER_DATE="$1 +0000" git -C "$2" "${@:3}" >/dev/null
}

# save REPOSITORY KIND TIME
save() {
    [[ -e $1/.git ]] || git init -q "$1"
    cp -r "$SHARED/kinds/$2/student" "$1"
    git -C "$1" add .
    at "$3" "$1" commit --allow-empty -m work
}

# knows_verdicts KEY...: so that these students need no boot.
knows_verdicts() {
    mkdir -p out && touch out/.lock
    for key; do
        mkdir -p "out/staff/$key/attempts"
        for kind in right half stubs; do
            cp "$SHARED/graded/staff/$kind/results.json" "out/staff/$key/attempts/$kind.json"
        done
    done
}

# batch CLASS [OPTION]...: sets ROWS to each student's key, status and score.
batch() {
    local keys
    mapfile -t keys < <(find class -mindepth 1 -maxdepth 1 -printf '%f\n' | sed 's/\.\(bundle\|tgz\)$//')
    knows_verdicts "${keys[@]}"
    run pagelab batch "$1" --out out --tests "$SHARED/tests" --jobs 2 "${@:2}"
    ROWS=$(jq -r '.students[] | "\(.key) \(.status) \(.score)"' out/staff/batch.json)
}

# field KEY NAME
field() {
    jq -r --arg key "$1" ".students[] | select(.key == \$key).$2" out/staff/batch.json
}

short() {
    git -C "$1" rev-parse --short=12 "$2"
}

@test "the commit that the branch held counts, not one of a side branch that was merged later" {
    for name in ann ben; do
        save class/$name stubs "$EARLY"
        git -C class/$name branch notes
    done
    save class/ann right "$TIMELY"
    save class/ben half "$TIMELY"
    for name in ann ben; do
        git -C class/$name checkout -q notes
        touch class/$name/NOTES && save class/$name stubs "$JUST"
        git -C class/$name checkout -q main
        at "$LATE" class/$name merge --no-edit notes
    done
    batch class "${TERMS[@]}"
    equals "$ROWS" $'ann graded 100\nben graded 40'
    equals "$(field ann commit)" "$(git -C class/ann rev-parse main^)"
}

@test "better work that the branch may have held in time is for review, and its commit is named" {
    save server half "$EARLY"
    for name in pulled fetched; do git clone -q server class/$name; done
    touch class/pulled/NOTES && save class/pulled half "$JUST"
    save server right "$TIMELY"
    at "$LATE" class/pulled pull -q --no-rebase --no-edit
    git -C class/fetched fetch -q
    git clone -q server class/detached && git -C class/detached checkout -q HEAD^
    git clone -q server class/pinned && git -C class/pinned checkout -q --detach
    git clone -q server class/rebased && at "$LATE" class/rebased commit --amend --no-edit
    save class/future half "$EARLY" && save class/future right '2099-01-01 10:00'
    save class/skewed half "$LATE" && save class/skewed right "$TIMELY"
    save class/slow half "$EARLY" && save class/slow right "$LATE"
    batch class "${TERMS[@]}"
    equals "$(xargs <<<"$ROWS")" "detached review 40 fetched review 40 future review 40 pinned graded 100 \
pulled review 40 rebased review 40 skewed review 100 slow graded 40"
    contains "$(field pulled note)" "commit $(short server main), which was made in time but merged later, would earn 100"
    contains "$(field fetched note)" 'on the branch origin/main'
    contains "$(field detached note)" 'on the branch main'
    contains "$(field rebased note)" 'rebased or amended later'
    contains "$(field future note)" 'lies in the future'
    contains "$(field skewed note)" 'a clock was wrong'
}

@test "if HEAD holds the stubs or nothing, a branch with work is named, with or without a deadline" {
    save class/local stubs "$EARLY"
    git clone -q class/local class/idle
    git -C class/local checkout -qb lab && save class/local right "$LATE" && git -C class/local checkout -q main
    git clone -q class/local class/remote
    git init -q class/readme && touch class/readme/README && git -C class/readme add . && at "$EARLY" class/readme commit -m start
    git -C class/readme fetch -q ../local lab:lab
    git init -q --bare -b master class/unborn && git -C class/local push -q ../unborn lab
    git init -q --bare -b master class/torn && git -C class/local push -q ../torn lab main
    for count in 0 ${#TERMS[@]}; do
        batch class "${TERMS[@]:0:count}"
        equals "$(cut -d' ' -f1,2 <<<"$ROWS" | xargs)" \
            'idle graded local review readme review remote review torn review unborn review'
        for name in local readme unborn; do contains "$(field $name note)" 'the branch lab '; done
        contains "$(field remote note)" 'the branch origin/lab holds work'
        contains "$(field torn note)" 'branches: lab, main'
    done
}

@test "the best commit is for review if one that cannot be read may be worth more" {
    mkdir -p class/large/student
    head -c 1100000 /dev/zero | tr '\0' '\n' >class/large/student/trace.h
    save class/large right "$TIMELY"
    rm class/large/student/trace.h && save class/large right "$LATE"
    git init -q class/empty && at "$EARLY" class/empty commit --allow-empty -m start
    save class/empty right "$LATE"
    batch class "${TERMS[@]}" --attempts best
    equals "$ROWS" $'empty graded 90\nlarge review 90'
    contains "$(field large note)" "commit $(short class/large HEAD^)"
}

@test "each form of a repository gives the commit that was in time, in a folder and in archives" {
    head -c 200000 /dev/urandom >report.pdf
    mkdir origin && cp report.pdf origin
    save origin stubs "$EARLY" && save origin right "$TIMELY" && save origin half "$LATE"
    git clone -q --bare origin class/bare.git
    git clone -q --mirror origin class/mirror.git
    git -C origin bundle create -q ../class/bundle.bundle --all
    git -C origin bundle create -q ../class/headless.bundle main
    git clone -q --depth 2 "file://$PWD/origin" class/shallow
    git clone -q --bare --filter=blob:limit=100k "file://$PWD/origin" class/partial.git
    echo 'ref: refs/remotes/origin/gone' >class/shallow/.git/refs/remotes/origin/HEAD
    echo 'from macOS' | tee class/partial.git/objects/pack/._pack-1.{idx,pack} >/dev/null
    git clone -q origin packed && tar -czf class/packed.tgz --hard-dereference packed
    git clone -q --bare origin class/.store && git -C class/.store worktree add -q ../worktree main
    git init -q class && git -C class submodule -q add "$PWD/origin" submodule
    git init -q --object-format=sha256 class/sha256 && save class/sha256 right "$TIMELY" && save class/sha256 half "$LATE"
    git -C class/sha256 bundle create -q ../sha256-bundle.bundle main
    tar -czf class.tgz --hard-dereference class
    for download in class class.tgz; do
        batch $download "${TERMS[@]}"
        equals "$(xargs <<<"$ROWS")" "$(printf '%s graded 100\n' bare.git bundle headless mirror.git packed \
            partial.git sha256 sha256-bundle shallow submodule worktree | xargs)"
        rm -r out
    done
}

@test "repositories without files are students, also alone, in sections and from a course system" {
    save origin right "$LATE"
    git clone -q --bare origin alone/ann.git
    git clone -q --bare origin sections/monday/ann.git && git clone -q --bare origin sections/monday/ben.git
    mkdir sections/tuesday moodle
    for file in sections/tuesday/{cem,dan}.bundle moodle/Eve_7_assignsubmission_file_lab.bundle; do
        git -C origin bundle create -q "$PWD/$file" main
    done
    knows_verdicts ann.git ben.git cem dan Eve_7
    batch alone
    equals "$ROWS" 'ann.git graded 100'
    batch sections
    equals "$(xargs <<<"$ROWS")" 'ann.git graded 100 ben.git graded 100 cem graded 100 dan graded 100'
    batch moodle "${TERMS[@]}"
    equals "$ROWS" 'Eve_7 graded 100'
}

@test "a repository that cannot be read is for review, with the cause and without a score" {
    save class/whole right "$TIMELY" && save class/whole half "$LATE"
    for name in blob tree branch reftable; do cp -r class/whole class/$name; done
    for part in blob:/clock.c tree:; do
        hash=$(git -C class/whole rev-parse "HEAD^:student${part#*:}")
        rm -f "class/${part%:*}/.git/objects/${hash:0:2}/${hash:2}"
    done
    : >class/branch/.git/refs/heads/main
    mkdir class/reftable/.git/reftable && touch class/reftable/.git/reftable/tables.list
    git clone -q --shared class/whole class/borrower
    git clone -q --filter=blob:none "file://$PWD/class/whole" class/partial
    git -C class/whole bundle create -q ../cut.bundle main && truncate -s -100 class/cut.bundle
    git -C class/whole worktree add -q --detach "$PWD/elsewhere"
    mkdir class/{thief,lost}
    echo 'gitdir: ../whole/.git' >class/thief/.git
    cp -r class/thief class/thief2 && cp elsewhere/.git class/thief2
    echo "gitdir: $PWD/elsewhere/away" >class/lost/.git
    batch class "${TERMS[@]}"
    equals "$(grep -v ' review null$' <<<"$ROWS")" 'whole graded 100'
    while read -r name cause; do
        contains "$(field "$name" note)" "$cause"
    done <<END
blob commit $(short class/whole HEAD^): git cannot read
tree git cannot read
branch refs/heads/main
reftable git bundle create
borrower borrows objects
partial a partial clone
cut git cannot read
thief somebody else's
thief2 somebody else's
lost not in the download
END
}

@test "a git that is killed is the host's error, with or without a deadline" {
    save class/ann stubs "$TIMELY"
    mkdir bin
    # The sandbox starts this in place of git. It ends itself with a signal.
    echo 'int main(void) { __builtin_trap(); }' | gcc -x c - -o bin/git
    chmod a+x "$BATS_RUN_TMPDIR"
    for count in 0 ${#TERMS[@]}; do
        PATH=$PWD/bin:$PATH batch class "${TERMS[@]:0:count}"
        equals "$status $ROWS" '3 ann error null'
        contains "$(field ann note)" 'git was ended by signal'
    done
}

@test "graded code is kept when its student is missing, refused or has newer code" {
    for name in ann ben cem dan; do cp -r "$SHARED/kinds/right" class/$name; done
    printf 'ID\nann\nben\ncem\ndan\n' >roster.csv
    batch class --roster roster.csv
    rm -r class/{ann,ben/student,cem} && touch class/ben/notes.txt && cp -r "$SHARED/kinds/stubs" class/cem
    : >out/staff/dan/student/fault.c
    batch class --roster roster.csv
    equals "$(xargs <<<"$ROWS")" 'ann missing 0 ben refused 0 cem graded 0 dan graded 100'
    contains "$output" 'out/staff/dan/student is damaged, and is written again'
    for kept in out/staff/{ann,ben,cem}/earlier/graded-*/student out/staff/dan/student; do
        diff -r "$SHARED/kinds/right/student" "$kept"
    done
    [[ ! -e out/staff/ann/student && ! -e out/staff/dan/earlier ]]
    run -1 pagelab grade out/staff/cem --tests "$SHARED/tests" --only fifo
    batch class --roster roster.csv
    lacks "$output" damaged
    rm out/staff/{ann,cem}/earlier/graded-*/student/clock.c
    cp -r "$SHARED/kinds/right/student" class/cem
    batch class --roster roster.csv
    equals "$(grep -o 'staff/[a-z]*/earlier/[^/]*/student is.*' <<<"$output" | sed 's/graded-.*, and//' | sort)" \
        $'staff/ann/earlier/ the download no longer has it\nstaff/cem/earlier/ is written again'
}
