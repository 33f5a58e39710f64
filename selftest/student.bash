# shellcheck shell=bash
# A student's unpacked handout, and a search for what must not be in it.

STUDENT_ID=60123

# unpack_for_student ARCHIVE: sets STUDENT_HOME, which the caller removes, and LAB.
unpack_for_student() {
    # Only its owner can enter bats's own folder.
    STUDENT_HOME=$(mktemp -d)
    export STUDENT_HOME LAB="$STUDENT_HOME/my lab"
    mkdir "$LAB"
    tar -xzf "$1" -C "$LAB" --strip-components=1
    ((EUID != 0)) || chown -R "$STUDENT_ID:$STUDENT_ID" "$STUDENT_HOME"
}

# give_student FOLDER: replaces the student's work.
give_student() {
    rm -rf "$LAB/student"
    cp -r "$1" "$LAB/student"
    chown -R --reference="$LAB" "$LAB/student"
}

# in_namespace COMMAND...: as root, real or not, with mounts of its own.
in_namespace() {
    local flags=(--mount)
    ((EUID == 0)) || flags+=(--map-root-user)
    unshare "${flags[@]}" "$@"
}

can_cover_repository() {
    in_namespace mount -t tmpfs empty "$ROOT" 2>/dev/null
}

# in_lab COMMAND...: never as root, and if the host allows it, with the repository covered.
in_lab() {
    local enter=() leave=()
    if can_cover_repository; then
        # shellcheck disable=SC2016 # the inner shell expands these
        enter=(in_namespace sh -c 'mount -t tmpfs empty "$0" && exec "$@"' "$ROOT")
        leave=(unshare --map-user "$EUID" --map-group "$(id -g)")
    fi
    ((EUID != 0)) || leave=(setpriv --reuid "$STUDENT_ID" --regid "$STUDENT_ID" --clear-groups)
    "${enter[@]}" env -i -C "$LAB" PATH="$PATH" HOME="$STUDENT_HOME" "${leave[@]}" "$@"
}

# rubric_points public|hidden
rubric_points() {
    awk -v key="$1" '$1 == key { sum += last = $3 } $1 == "dropped" { sum -= last } END { print sum }' \
        "$ROOT/tests/rubric.ini"
}

# Of hidden tests, mutants, cheats and other solutions. A name without a dash is a common word.
staff_names() {
    find "$ROOT/tests/hidden" "$ROOT/reference" -mindepth 1 -maxdepth 2 -name '*-*' -printf '%f\n' |
        sed 's/\..*//'
}

# passages FOLDER...: each run of four lines of code or text, without spacing, then its file.
passages() {
    # shellcheck disable=SC2016 # this is awk
    find "$@" -type f -exec awk '
        FNR == 1 { count = 0 }
        { gsub(/[ \t\r]/, "") }
        length > 3 && !/^#include/ {
            lines[++count] = $0
            if (count >= 4)
                print lines[count - 3] lines[count - 2] lines[count - 1] $0 "\t" FILENAME
        }' {} +
}

# staff_material_in FOLDER: prints the files that name, or share a passage with, a staff file.
staff_material_in() {
    find "$1" | grep -wFf <(staff_names)
    grep -rowFf <(staff_names) "$1"
    # A solution keeps lines of its stub, and a hidden test resembles the public ones.
    awk -F '\t' '
        FILENAME == ARGV[1] { open[$1] }
        FILENAME == ARGV[2] && !($1 in open) { secret[$1] = $2 }
        FILENAME == ARGV[3] && $1 in secret { print $2 " repeats " secret[$1] }' \
        <(passages "$ROOT/skeleton" "$ROOT/tests/public") \
        <(passages "$ROOT/reference" "$ROOT/tests/hidden") <(passages "$1") | sort -u
}
