VARIATIONS = $(basename $(notdir $(wildcard reference/variations/*.patch)))

.PHONY: seeds
seeds: $(BUILD)/pagelab ## Grades the reference on 20 seeds, each alternative on 5, each variation on 3
	@scripts/packages test
	@scripts/seeds $(BUILD)/pagelab 20 reference
	@scripts/seeds $(BUILD)/pagelab 5 reference/alternatives/*
	@rm -rf $(BUILD)/variations
	@for name in $(VARIATIONS); do scripts/variation $$name $(BUILD)/variations/$$name || exit; done
	@scripts/seeds $(BUILD)/pagelab 3 $(VARIATIONS:%=$(BUILD)/variations/%)

.PHONY: explore-solutions
explore-solutions: $(BUILD)/pagelab ## Searches the reference with 10 times RUNS (3000), and each other solution with RUNS
	@$(BUILD)/pagelab explore reference --runs $(or $(RUNS),3000)0
	@rm -rf $(BUILD)/variations
	@for name in $(VARIATIONS); do scripts/variation $$name $(BUILD)/variations/$$name || exit; done
	@for solution in reference/alternatives/* $(VARIATIONS:%=$(BUILD)/variations/%); do \
		echo "$$solution"; $(BUILD)/pagelab explore $$solution --runs $(or $(RUNS),3000) || exit; done
