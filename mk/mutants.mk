# Wrong and unfinished kernels against the tests. docs/mutants.md explains them.

MUTANTS ?= *
TESTS ?= listed
SEEDS ?= 1
export MUTANTS TESTS SEEDS

.PHONY: mutants
mutants: $(BUILD)/pagelab ## Grades one-bug kernels; MUTANTS, TESTS and SEEDS choose
	@scripts/packages test
	@BUILD="$(abspath $(BUILD))" scripts/mutants --mutants "$$MUTANTS" --tests "$$TESTS" \
		--seeds "$$SEEDS"

.PHONY: stages
stages: $(BUILD)/pagelab ## Checks that each part earns its points before the next is begun
	@scripts/packages test
	@scripts/stages $(BUILD)/pagelab

.PHONY: noted
noted: $(BUILD)/pagelab ## Checks the notes that the bugs of reference/noted/ get, on 5 seeds
	@scripts/packages test
	@scripts/noted $(BUILD)/pagelab 1 2 3 4 5
