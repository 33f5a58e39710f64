# shellcheck shell=bash
# What the .bats files share.

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
BUILD=${BUILD:-$ROOT/build}
export ROOT BUILD PAGELAB_HOME=$ROOT
unset PAGELAB_SEED MAKEFLAGS MAKELEVEL SUBMISSION

is_privileged() {
    "$ROOT/selftest/privileged"
}

pagelab() {
    "$BUILD/pagelab" "$@"
}

# contains TEXT PART
contains() {
    [[ $1 == *"$2"* ]] || {
        printf 'expected "%s" in:\n%s\n' "$2" "$1" >&2
        return 1
    }
}

# lacks TEXT PART
lacks() {
    [[ $1 != *"$2"* ]] || {
        printf 'did not expect "%s" in:\n%s\n' "$2" "$1" >&2
        return 1
    }
}

# equals FOUND EXPECTED
equals() {
    [[ $1 == "$2" ]] || {
        printf 'expected:\n%s\nfound:\n%s\n' "$2" "$1" >&2
        return 1
    }
}

# copy_reference FOLDER: makes FOLDER/student.
copy_reference() {
    mkdir -p "$1"
    cp -r "$ROOT/reference/student" "$1/"
}

# make_mutant NAME FOLDER [FROM]: the reference with reference/FROM/NAME.patch applied.
make_mutant() {
    copy_reference "$2"
    patch --silent --fuzz=0 --no-backup-if-mismatch -d "$2" -p1 <"$ROOT/reference/${3:-mutants}/$1.patch"
}

# Filters results so that two runs can be compared.
without_seconds() {
    jq -S 'del(.. | .seconds?)' "$@"
}

# make_variation NAME FOLDER: a correct solution with reference/variations/NAME.patch applied.
make_variation() {
    "$ROOT/scripts/variation" "$1" "$2"
}
