# Your work goes into student/. ASSIGNMENT.md says what to do; `make help` lists the targets.

SUBMISSION ?= .

# Another compiler may warn of other things, and that must not stop you.
WERROR :=

include mk/common.mk
include $(filter-out mk/common.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: grade submit docker-shell
grade: $(BUILD)/pagelab ## Grades student/ on the public tests; ARGS="--only 'clock-*'" picks some
	@$(BUILD)/pagelab grade "$$SUBMISSION" $(ARGS)

# The grader refuses links, so each is packed as a copy. Dot files are an editor's or the system's.
submit: ## Packs student/ into build/submission.tar.gz, the file to hand in
	@mkdir -p $(BUILD) && rm -f $(BUILD)/submission.tar.gz
	@find -L student -name '.*' -prune -o -type f -iname '*.[ch]' -print >$(BUILD)/submission.txt
	@test -s $(BUILD)/submission.txt || { echo 'student/ holds no .c or .h file.' >&2; exit 1; }
	@COPYFILE_DISABLE=1 tar -czhf $(BUILD)/submission.tar.gz -T $(BUILD)/submission.txt \
		$$(tar --help 2>&1 | grep -o -m1 -e --hard-dereference)
	@echo 'Hand in $(BUILD)/submission.tar.gz'

docker-shell: ## Opens a shell in this folder, in a container with all the tools
	@sh docker/shell
