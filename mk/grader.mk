# The grader and its unit tests. The tests link a second copy, built with the sanitizers.

LIBRARIES := jansson inih libarchive libseccomp nettle expat
WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
WERROR ?= -Werror
CFLAGS ?= -O2 -g
GRADER_FLAGS := -std=gnu11 -D_GNU_SOURCE -Igrader -iquote skeleton $(WARNINGS)
GRADER_LIBS = $(shell pkg-config --libs $(LIBRARIES)) -lm
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

GRADER_SOURCES := $(filter-out $(addprefix grader/,unit/% fuzz/% sim/harness/% machine/preload/%), \
	$(wildcard grader/*/*.c grader/*/*/*.c))
LIBRARY_SOURCES := $(filter-out grader/cli/%,$(GRADER_SOURCES))
UNIT_SOURCES := $(wildcard grader/unit/*.c grader/unit/*/*.c)
GRADER_OBJECTS := $(GRADER_SOURCES:%.c=$(BUILD)/release/%.o)
UNIT_OBJECTS := $(patsubst %.c,$(BUILD)/sanitized/%.o,$(LIBRARY_SOURCES) $(UNIT_SOURCES))

$(BUILD)/release/%.o: %.c | packages
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) $(GRADER_FLAGS) $(WERROR) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/sanitized/%.o: %.c | packages
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) $(GRADER_FLAGS) $(WERROR) $(SANITIZE) -MMD -MP -c $< -o $@

$(BUILD)/fork_server.so: $(addprefix grader/machine/preload/,fork_server.c request.h) skeleton/abi/layout.h | packages
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) $(GRADER_FLAGS) $(WERROR) -O2 -U_FORTIFY_SOURCE -s -shared -fPIC $< -o $@

$(BUILD)/fork_server.o: grader/machine/preload/embed.S $(BUILD)/fork_server.so
	$(call say,AS,$<)$(CC) -DLIBRARY='"$(BUILD)/fork_server.so"' -c $< -o $@

$(BUILD)/pagelab: $(GRADER_OBJECTS) $(BUILD)/fork_server.o
	$(call say,LD,$@)$(CC) $(LDFLAGS) $^ $(GRADER_LIBS) -o $@

$(BUILD)/unit: $(UNIT_OBJECTS) $(BUILD)/fork_server.o
	$(call say,LD,$@)$(CC) $(SANITIZE) $^ $(GRADER_LIBS) $(shell pkg-config --libs check) -o $@

-include $(GRADER_OBJECTS:.o=.d) $(UNIT_OBJECTS:.o=.d)
