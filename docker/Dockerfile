# The student image holds the tools and nothing of the assignment: the handout is mounted at /lab.
# `make docker-shell` in the handout builds it and enters it.
ARG BASE=debian:13-slim

FROM $BASE AS student
COPY scripts/packages /tmp/setup/scripts/
COPY packages/grade.txt /tmp/setup/packages/
# Bochs is linked with GTK, though it shows no window here. With dbus-x11, GTK brings no systemd.
RUN printf '%s\n' 'make command make' 'dbus-x11 command dbus-launch' >/tmp/setup/packages/image.txt \
    && sh /tmp/setup/scripts/packages image grade \
    && apt-get clean \
    && rm -rf /tmp/setup /var/lib/apt/lists/* /usr/share/icons /usr/share/locale/* \
        /usr/share/doc/*/*.gz /usr/bin/*lto-dump* /usr/lib/*/libtsan* \
    && useradd --uid 1000 --user-group --home-dir /tmp --no-create-home pagelab
ENV PATH=$PATH:/lab/build LANG=C.UTF-8
WORKDIR /lab
USER pagelab
CMD ["bash"]

# The staff image adds the grader, the hidden tests and the reference. Never publish it.
FROM student AS build
USER root
COPY . /source
ARG WERROR=
RUN make -C /source -j"$(nproc)" CFLAGS=-O2 WERROR="$WERROR" \
    install PREFIX=/usr/local DESTDIR=/staged STAFF_GROUP=pagelab

FROM student AS staff
# Only the group may read the staff's files. Under root, a submission's processes are not in it.
COPY --from=build --chown=root:pagelab /staged/usr/local/share/pagelab /usr/local/share/pagelab
COPY --from=build /staged/usr/local/bin /usr/local/bin
ENTRYPOINT ["pagelab"]
CMD ["--help"]
