# libFuzzer targets for the grader's parsers, one for each grader/fuzz/*.c, under ASan and UBSan.
# Each runs in $(FUZZ)/NAME.work, where its corpus grows and an input that fails is left.

FUZZ := $(BUILD)/fuzz
FUZZ_CC ?= clang
FUZZ_OPTIONS ?= -max_total_time=30
FUZZ_NAMES := $(basename $(notdir $(wildcard grader/fuzz/*.c)))
# Not optimised: building would take longer than the short pass in selftest/fuzz.bats.
FUZZ_FLAGS := -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FUZZ_SOURCES := grader/unit/judge/transcript.c $(wildcard $(patsubst %,grader/%/*.c, \
	base sandbox evidence trace result suite intake build machine judge judge/model judge/rules))
FUZZ_OBJECTS := $(FUZZ_SOURCES:%.c=$(FUZZ)/%.o)

fuzz_seeds = $(if $(filter test_file,$1),tests,grader/fuzz/seeds/$1)

.PHONY: fuzz fuzz-packages $(FUZZ_NAMES:%=fuzz-%)
fuzz: $(FUZZ_NAMES:%=fuzz-%) ## Fuzzes each parser for 30 s; FUZZ_OPTIONS go to libFuzzer

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: $(FUZZ)/%
	@mkdir -p $<.work/corpus
	cd $<.work && ../$* -max_len=16384 $(FUZZ_OPTIONS) corpus "$(CURDIR)/$(call fuzz_seeds,$*)"

fuzz-packages: packages
	@scripts/packages fuzz

$(FUZZ)/%.o: %.c | fuzz-packages
	@mkdir -p $(@D)
	$(call say,CC,$<)$(FUZZ_CC) $(GRADER_FLAGS) -w $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

# From an archive, each target takes only the files that it uses.
$(FUZZ)/grader.a: $(FUZZ_OBJECTS)
	$(call say,AR,$@)rm -f $@ && $(AR) rcs $@ $^

$(FUZZ_NAMES:%=$(FUZZ)/%): $(FUZZ)/%: $(FUZZ)/grader/fuzz/%.o $(FUZZ)/grader.a $(BUILD)/fork_server.o
	$(call say,LD,$@)$(FUZZ_CC) $(FUZZ_FLAGS) $^ $(GRADER_LIBS) -o $@

-include $(wildcard $(FUZZ)/grader/*/*.d $(FUZZ)/grader/*/*/*.d)
