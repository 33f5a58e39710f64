# `make grade` as a new user meets it. selftest/containers.bats runs only a slice of that.

RELEASES ?= bookworm trixie

.PHONY: bare-grade
bare-grade: ## Runs `make grade` in a bare Debian 12 and 13, as root with Podman; ARGS adds options
	@scripts/packages containers
	@for release in $(RELEASES); do selftest/bare-grade "$$release" $(ARGS) || exit; done
