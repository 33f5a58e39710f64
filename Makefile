# `make help` lists the targets. Each file in mk/ has one job.

SUBMISSION ?= reference

include mk/common.mk
include $(filter-out mk/common.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: grade test test-long
grade: $(BUILD)/pagelab ## Grades SUBMISSION (default: reference); ARGS adds options
	@$(BUILD)/pagelab grade "$$SUBMISSION" $(ARGS)

test: $(BUILD)/pagelab $(BUILD)/unit ## Runs the project's own tests; ONLY=NAME picks one file
	@scripts/packages test
	@BUILD="$(abspath $(BUILD))" selftest/run $(ONLY)

test-long: ## The same, with the long ones: containers, fuzzing, all mutants and alternatives
	@LONG=1 $(MAKE) --no-print-directory test
