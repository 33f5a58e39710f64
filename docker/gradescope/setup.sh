#!/bin/bash
# Gradescope runs this once, as root, to build its image.
set -euo pipefail
cd /autograder/source

command -v make >/dev/null || { apt-get -qq update && apt-get -qq install -y --no-install-recommends make; }
make -C pagelab -j2 WERROR=

# A host that cannot grade fails here, in front of the staff. The run also caches the reference's
# results, so that a submission needs only its own boots.
# shellcheck source=docker/gradescope/grading.bash
source grading.bash
grade pagelab/reference || {
    echo 'The reference does not get full marks here, so this autograder must not be used.' >&2
    exit 1
}
