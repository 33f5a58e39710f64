# shellcheck shell=bash
# What setup.sh and run_autograder share.

# grade PATH
grade() {
    local options
    mapfile -t options </autograder/source/options
    # There may be no Landlock, but a submission's processes run as a user of their own. Beside
    # source/ and results/, this closes the metadata, which holds the last run's hidden results.
    chmod 700 /autograder
    # Replay commands are pasted in the handout.
    local -x PAGELAB_SHOWN_PATH=. PAGELAB_SHOWN_PROGRAM=build/pagelab
    # The container may see all the host's CPUs, yet has memory for only a few machines.
    PAGELAB_SEED=$(</autograder/source/seed) \
        /autograder/source/pagelab/build/pagelab grade "$1" --format gradescope --jobs 2 "${options[@]}"
}
