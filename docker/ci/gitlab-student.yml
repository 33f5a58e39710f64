# Runs the public tests on every push. This is feedback, not a grade: whoever can push can also edit
# this file, so it must never be given a secret or a private image.
public-tests:
  image: debian:13-slim
  timeout: 20m
  before_script:
    - apt-get -qq update && apt-get -qq install -y --no-install-recommends make
  script:
    - make -j2 all
    - build/pagelab grade . --format junit >build/junit.xml
  artifacts:
    when: always
    reports:
      junit: build/junit.xml
