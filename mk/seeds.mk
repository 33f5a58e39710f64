VARIATIONS = $(basename $(notdir $(wildcard reference/variations/*.patch)))

.PHONY: seeds
seeds: $(BUILD)/pagelab ## Grades the reference on 20 seeds, each alternative on 5, each variation on 3
	@scripts/packages test
	@scripts/seeds $(BUILD)/pagelab 20 reference
	@scripts/seeds $(BUILD)/pagelab 5 reference/alternatives/*
	@rm -rf $(BUILD)/variations
	@for name in $(VARIATIONS); do scripts/variation $$name $(BUILD)/variations/$$name || exit; done
	@scripts/seeds $(BUILD)/pagelab 3 $(VARIATIONS:%=$(BUILD)/variations/%)
