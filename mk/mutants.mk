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

OPTIONAL_SOLUTIONS = $(filter optional-%,$(VARIATIONS))

.PHONY: optional-parts
optional-parts: $(BUILD)/pagelab ## Superpages and tags: their mutants and solutions, on several seeds
	@scripts/packages test
	@BUILD="$(abspath $(BUILD))" scripts/with-optional-parts \
		scripts/mutants --from reference/optional --mutants '*-*' --seeds "1 2 3 4 5"
	@BUILD="$(abspath $(BUILD))" scripts/with-optional-parts \
		scripts/seeds $(BUILD)/pagelab 20 reference
	@rm -rf $(BUILD)/optional
	@for name in $(OPTIONAL_SOLUTIONS); do scripts/variation $$name $(BUILD)/optional/$$name || exit; done
	@BUILD="$(abspath $(BUILD))" scripts/with-optional-parts \
		scripts/seeds $(BUILD)/pagelab 5 $(OPTIONAL_SOLUTIONS:%=$(BUILD)/optional/%)

.PHONY: stages
stages: $(BUILD)/pagelab ## Checks that each part earns its points before the next is begun
	@scripts/packages test
	@scripts/stages $(BUILD)/pagelab

.PHONY: noted
noted: $(BUILD)/pagelab ## Checks the notes that the bugs of reference/noted/ get, on 5 seeds
	@scripts/packages test
	@scripts/noted $(BUILD)/pagelab 1 2 3 4 5

.PHONY: explore-mutants
explore-mutants: $(BUILD)/pagelab ## Lets explore alone look for the harmful mutants; RUNS and EVERY choose
	@scripts/packages test
	@BUILD="$(abspath $(BUILD))" scripts/explore-mutants $(or $(RUNS),5000) $(or $(EVERY),1)
