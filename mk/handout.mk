# The students' handout. Only what is listed here goes in, so a new staff file stays out.

HANDOUT ?= $(BUILD)/handout.tar.gz

# All that it takes to build and run the grader. The Gradescope zip holds these too.
GRADER_FOLDERS = $(sort $(dir $(GRADER_SOURCES))) grader/sim/harness/ grader/machine/preload/
GRADER_KIT = mk/common.mk mk/grader.mk packages/grade.txt scripts/packages \
	$(wildcard $(GRADER_FOLDERS:%=%*.[ch]) grader/gdb/*.gdb grader/gdb/checks/*.gdb $(GRADER_FOLDERS:%=%*.S) grader/gdb/*.S) grader/machine/bochsrc \
	$(wildcard $(addprefix grader/report/templates/*.,html css xml)) \
	$(wildcard skeleton/*/*.[chS] skeleton/*/*/*.h skeleton/*/*.ld) skeleton/exports.txt skeleton/parts.ini

# Under each name that the grader reads them by.
TEST_KIT = $(wildcard tests/[Rr][Uu][Bb][Rr][Ii][Cc].[Ii][Nn][Ii] tests/[Rr]ubric.ini.txt \
	$(addprefix tests/[Pp]ublic/*.,[Tt][Ee][Ss][Tt] test.txt [ch] [Gg][Dd][Bb] gdb.txt))

HANDOUT_FILES = $(GRADER_KIT) $(TEST_KIT) \
	mk/check.mk ASSIGNMENT.md docs/checks.md docs/debugging.md docs/explore.md docs/simulator.md docs/test-files.md

.PHONY: handout
handout: $(BUILD)/pagelab ## Packs build/handout.tar.gz, which is all that students get
	$(call say,TAR,$(HANDOUT))handout/pack $(BUILD)/pagelab "$(HANDOUT)" $(HANDOUT_FILES)
