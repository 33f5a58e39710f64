# shellcheck shell=sh
# What the scripts that drive Docker or Podman share. They run in the top folder.
# ENGINE names the program, BASE another base image, and IMAGE how the images' names begin.
# With WERROR=-Werror, a warning stops the build of the staff image.

if [ -z "${ENGINE:-}" ]; then
    ENGINE=docker
    ! command -v podman >/dev/null || ENGINE=podman
fi
command -v "$ENGINE" >/dev/null || {
    echo "There is no $ENGINE here. Install Docker or Podman, or name yours in ENGINE." >&2
    exit 3
}
IMAGE=${IMAGE:-pagelab}

# build_image DOCKERFILE STAGE
build_image() {
    "$ENGINE" build --file "$1" --target "$2" --tag "$IMAGE-$2" ${BASE:+--build-arg "BASE=$BASE"} \
        ${WERROR:+--build-arg "WERROR=$WERROR"} . >&2
}

# bind PATH TARGET: a value for --mount. Both engines read it as CSV, so any path can be quoted.
bind() {
    printf type=bind
    for field in "source=$1" "target=$2"; do
        printf ',"%s"' "$(printf %s "$field" | sed 's/"/""/g')"
    done
}

# user_for PATH: who can use its files. That is the caller, or under sudo their owner.
user_for() {
    # shellcheck disable=SC2012 # stat differs between Linux and macOS
    if [ "$(id -u)" = 0 ]; then ls -dn -- "$1" | awk '{ print $3; exit }'; else id -u; fi
}

# run_confined USER ARGUMENT...
run_confined() {
    user=$1
    shift
    if [ "$(id -u)" != 0 ]; then
        case $("$ENGINE" --version) in podman*) set -- --userns keep-id "$@" ;; esac
    fi
    # Without label=disable, SELinux would keep the container from the mounted files.
    "$ENGINE" run --rm --pull never --user "$user:pagelab" --network none --cap-drop ALL \
        --security-opt no-new-privileges --security-opt label=disable "$@"
}
