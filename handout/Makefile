# Your work goes into student/. ASSIGNMENT.md says what to do; `make help` lists the targets.

SUBMISSION ?= .

# Another compiler may warn of other things, and that must not stop you.
WERROR :=

include mk/common.mk
include $(filter-out mk/common.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: grade explore submit docker-shell
grade: $(BUILD)/pagelab ## Grades student/ on the public tests; ARGS="--only 'clock-*'" picks some
	@$(BUILD)/pagelab grade "$$SUBMISSION" $(ARGS)

explore: $(BUILD)/pagelab ## Searches student/ for mistakes with generated scenarios; ARGS="--runs 5000"
	@$(BUILD)/pagelab explore "$$SUBMISSION" --out $(BUILD)/found $(ARGS)

submit: ## Packs your code and documents into build/submission.tar.gz, the file to hand in
	@sh scripts/submit $(BUILD)

docker-shell: ## Opens a shell in this folder, in a container with all the tools
	@sh docker/shell
