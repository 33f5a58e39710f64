# The autograder for Gradescope. It holds the hidden tests, the reference and the seed.

AUTOGRADER ?= $(BUILD)/gradescope.zip
AUTOGRADER_FILES = $(GRADER_KIT) Makefile \
	$(TEST_KIT) $(wildcard tests/[Hh]idden/* reference/student/*)

.PHONY: gradescope
gradescope: $(BUILD)/pagelab ## Packs build/gradescope.zip; ARGS adds options for grading
	@scripts/packages gradescope
	@docker/gradescope/pack $(BUILD)/pagelab "$(AUTOGRADER)" $(AUTOGRADER_FILES) -- $(ARGS)
