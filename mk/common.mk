# What the project's Makefile and the handout's share.

BUILD ?= build
export SUBMISSION

# A compiler with a C library of its own, such as conda's, does not see the system's libraries.
ifneq ($(and $(wildcard /usr/bin/gcc),$(shell $(CC) -print-sysroot 2>/dev/null)),)
ifeq ($(shell $(CC) -E -include jansson.h -x c /dev/null >/dev/null 2>&1 && echo found),)
CC := /usr/bin/gcc -B/usr/bin/
endif
endif

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all packages clean help

# V=1 shows whole commands.
say = $(if $(V),,@printf '  %-3s %s\n' '$1' '$2' >&2; )

all: $(BUILD)/pagelab ## Builds the grader

# A handout that was committed on Windows has no executable files.
packages:
	@sh scripts/packages grade

clean: ## Removes all that was built
	rm -rf $(BUILD)

help: ## Shows this list
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | sort | expand -t 16
