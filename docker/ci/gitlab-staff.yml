# Grades a student's commit on all tests. It belongs in .gitlab-ci.yml of the staff's private copy
# of pagelab, where no student can edit it or read its logs. The commit is only data here.
# Masked variables: PAGELAB_SEED, and STUDENT_READ_TOKEN, which may read the students' projects.
variables:
  STUDENT_PROJECT:
    description: The student's project, as GROUP/NAME
  STUDENT_REF:
    description: A full commit hash, a tag or a branch
    value: HEAD

grade:
  image: debian:13-slim
  timeout: 30m
  rules:
    - if: $STUDENT_PROJECT && $CI_PROJECT_VISIBILITY == "private"
  before_script:
    - apt-get -qq update && apt-get -qq install -y --no-install-recommends make git ca-certificates
  script:
    - test -n "$PAGELAB_SEED" || { echo 'PAGELAB_SEED is not set.'; exit 2; }
    # A runner may lack Landlock. A submission's processes run as a user of their own.
    - chmod 700 .
    - make -j2 all
    - git init -q submission
    - git -C submission fetch -q --depth 1 -- "https://staff:$STUDENT_READ_TOKEN@$CI_SERVER_FQDN/$STUDENT_PROJECT.git" "$STUDENT_REF"
    - git -C submission checkout -q FETCH_HEAD
    # Replay commands name the folder that `git clone` makes.
    - export PAGELAB_SHOWN_PATH="${STUDENT_PROJECT##*/}"
    # Lost points are a result. Only an unreadable submission or a grader's error fails the job.
    - build/pagelab grade submission --format junit --audience staff --out results >junit.xml || test $? = 1
  artifacts:
    when: always
    paths: [results/results.json]
    reports:
      junit: junit.xml
