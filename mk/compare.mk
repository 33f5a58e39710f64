# The fork server against plain starts. selftest/fork.bats runs a slice of this.

# Every eighth mutant, on one test of each kind besides its own.
COMPARED_MUTANTS = $(shell ls reference/mutants | sed -n 's/\.patch$$//; 1~8p')
COMPARED_TESTS ?= first-fault,clock-seeded,shootdown-four-cpus,pin-stays,fork-under-pressure,daemon-cleans,load-control,sort

.PHONY: compare-starts
compare-starts: $(BUILD)/pagelab ## Checks that reports are equal with and without the fork server
	@scripts/packages test
	@scripts/compare-starts $(BUILD)/pagelab '*' reference reference/alternatives/*
	@scripts/compare-starts $(BUILD)/pagelab '$(COMPARED_TESTS)' $(COMPARED_MUTANTS)
