# The shipped GDB scripts without the judge. selftest/checks.bats runs a slice of this.

SCRIPTED_TESTS = $(shell grep -l '^script = ' tests/*/*.test | sed 's,.*/,,; s,\.test$$,,' | paste -sd,)

.PHONY: scripts-alone
scripts-alone: $(BUILD)/pagelab ## Checks that the GDB scripts find what the judge finds, and no more
	@scripts/packages test
	@scripts/scripts-alone $(BUILD)/pagelab
	@PAGELAB_SCRIPTS_ALONE=1 ONLY='$(SCRIPTED_TESTS)' \
		scripts/seeds $(BUILD)/pagelab 5 reference reference/alternatives/*
