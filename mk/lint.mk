# Formatting and static checks, over everything but what was built.

LINT_FILES = $(filter-out $(BUILD)/%,$(shell find * .ci -path build -prune -o -type f -print))
C_FILES = $(filter %.c %.h,$(LINT_FILES))
HOST_FILES = $(filter grader/%.c,$(C_FILES))
GUEST_FILES = $(filter-out grader/%,$(filter %.c,$(C_FILES)))
SHELL_FILES = $(filter %.bats %.bash %.sh,$(LINT_FILES)) \
	$(shell grep -lE '^\#!/(usr/)?bin/(env )?(ba)?sh' $(LINT_FILES))
# The stubs of skeleton/shorter/ find pager.h in skeleton/student/.
GUEST_FLAGS := -std=gnu11 -ffreestanding -mno-red-zone -Iskeleton -idirafter skeleton/student -Wall -Wextra

.PHONY: format lint lint-packages lint-format lint-shell lint-types lint-includes
format: lint-packages ## Formats all C files
	clang-format -i $(C_FILES)

lint: lint-includes lint-format lint-shell lint-types ## Runs clang-format, shellcheck, gcc -Werror and clang-tidy
	@printf '%s\n' $(HOST_FILES) | \
		xargs -P "$$(nproc)" -I{} clang-tidy --quiet {} -- $(GRADER_FLAGS) 2>&1 | $(QUIET_TIDY)
	@printf '%s\n' $(GUEST_FILES) | \
		xargs -P "$$(nproc)" -I{} clang-tidy --quiet {} -- $(GUEST_FLAGS) 2>&1 | $(QUIET_TIDY)

# Passes on all but clang-tidy's tallies, and fails if anything is left.
QUIET_TIDY := { ! grep -v ' generated\.$$'; }

lint-packages: packages
	@scripts/packages lint

lint-includes:
	@scripts/check-includes

lint-format: lint-packages
	@clang-format --dry-run -Werror $(C_FILES)

lint-shell: lint-packages
	@shellcheck -x $(sort $(SHELL_FILES))

# The grader gets -Werror whenever it is built. The guest's code gets it only here.
lint-types: lint-packages
	@$(CC) $(GUEST_FLAGS) -Werror -fsyntax-only $(GUEST_FILES)
