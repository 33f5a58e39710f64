# The autograders for Gradescope, Autolab and PrairieLearn. Each holds the hidden tests, the reference and the seed.

AUTOGRADER ?= $(BUILD)/gradescope.zip
AUTOGRADER_FILES = $(GRADER_KIT) Makefile \
	$(TEST_KIT) $(wildcard tests/[Hh]idden/* reference/student/*)

.PHONY: gradescope
gradescope: $(BUILD)/pagelab ## Packs build/gradescope.zip; ARGS adds options for grading
	@scripts/packages gradescope
	@docker/gradescope/pack $(BUILD)/pagelab "$(AUTOGRADER)" $(AUTOGRADER_FILES) -- $(ARGS)

PACKED ?= $(BUILD)

.PHONY: autolab prairielearn
autolab: ## Packs build/autolab/, with autograde-Makefile and autograde.tar; ARGS likewise
prairielearn: ## Packs build/prairielearn/, a question; ARGS likewise
autolab prairielearn: $(BUILD)/pagelab
	@docker/$@/pack $(BUILD)/pagelab "$(PACKED)/$@" $(AUTOGRADER_FILES) -- $(ARGS)
