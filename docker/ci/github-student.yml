# Runs the public tests on every push. This is feedback, not a grade: whoever can push can also edit
# this file, so it must never be given a secret or a private image.
name: Public tests
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-latest
    container: debian:13-slim
    timeout-minutes: 20
    steps:
      - run: apt-get -qq update && apt-get -qq install -y --no-install-recommends make
      - uses: actions/checkout@v7
      - run: make -j2 grade ARGS='--out build/report'
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: report
          path: build/report
