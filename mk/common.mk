# What the project's Makefile and the handout's share.

BUILD ?= build
export SUBMISSION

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
