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
