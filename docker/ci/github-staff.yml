# Grades a student's commit on all tests. It belongs in .github/workflows/ of the staff's private
# copy of pagelab, where no student can edit it or read its logs. The commit is only data here.
# Secrets: PAGELAB_SEED, and STUDENT_READ_TOKEN, which may read the students' repositories.
name: Grade a student
on:
  workflow_dispatch:
    inputs:
      repository:
        description: The student's repository, as OWNER/NAME
        required: true
      ref:
        description: A full commit hash, a tag or a branch
        required: true
permissions:
  contents: read
jobs:
  grade:
    # In a public repository, everyone could read the tests and the report.
    if: github.event.repository.private
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      ENGINE: docker
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: make docker-images
      - uses: actions/checkout@v7
        with:
          repository: ${{ inputs.repository }}
          ref: ${{ inputs.ref }}
          token: ${{ secrets.STUDENT_READ_TOKEN }}
          persist-credentials: false
          path: submission
      # Lost points are a result. Only an unreadable submission or a grader's error fails the job.
      - name: Grade
        env:
          PAGELAB_SEED: ${{ secrets.PAGELAB_SEED }}
          STUDENT_REPOSITORY: ${{ inputs.repository }}
        run: |
          : "${PAGELAB_SEED:?add it to the secrets}"
          # Replay commands name the folder that `git clone` makes.
          export PAGELAB_SHOWN_PATH="${STUDENT_REPOSITORY##*/}"
          docker/grade submission --format json >results.json || test $? = 1
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results
          path: results.json
