# Lays an unpacked autograder out as Gradescope does, with every file open to all. BASE has none of
# the tools, so setup.sh installs them.
ARG BASE
FROM $BASE
WORKDIR /autograder
COPY . source
RUN ! command -v make && ! command -v bochs-bin \
    && cp source/run_autograder . \
    && chmod -R a+rX . \
    && CFLAGS=-O0 PAGELAB_SANDBOX_OFF=landlock bash source/setup.sh \
    && rm -rf /tmp/* /var/lib/apt/lists/* /var/cache/apt/* \
    && echo '{}' >submission_metadata.json \
    && chmod -R a+rX .
CMD ["/autograder/run_autograder"]
