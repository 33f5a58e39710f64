#!/usr/bin/env bats
# A test's GDB scripts, with real GDB and Bochs.
# shellcheck disable=SC2016 # $names in single quotes are GDB's
# shellcheck disable=SC2094 # `example` takes the name of a block, and reads no such file

load helpers

TEXTBOOK='main: load A7 A0 A1 A2 A0 A3 A0 A4 A2 A3 A0 A3 A2 A1 A2 A0 A1 A7 A0 A1'

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir -p tests/public
    printf '[rubric]\ntitle = Checks\n[part all]\ntitle = All\npublic = 10\n' >tests/rubric.ini
}

# make_test NAME SCRIPTS STEP...: the first step is on line 11.
make_test() {
    printf '%s\n' '[test]' 'about = A check.' 'part = all' 'rule = pinned-page' '[machine]' \
        'frames = 3' '[judge]' "script = $2" '[steps]' 'main: map A 8' "${@:3}" >"tests/public/$1.test"
}

# grade STATUS [FOLDER]
grade() {
    run "-$1" --separate-stderr pagelab grade "${2:-$ROOT/reference}" --tests tests --jobs 1 --format json
}

is() {
    equals "$(jq -r "$1" <<<"$output" | xargs -d '\n')" "$2"
}

# example NAME: the file of that name on the page about checks.
example() {
    sed -n "\|^\`\`\`[a-z]* $1\$|,/^\`\`\`\$/{/^\`\`\`/d; p}" "$ROOT/docs/checks.md"
}

@test "a script counts the faults of the textbook string, however its file was saved" {
    make_test count Count.gdb "$TEXTBOOK"
    example count.gdb >count.gdb
    sed 's/$/\r/' count.gdb | iconv -t UTF-16 >tests/public/count.GDB
    grade 0
    sed 's/15/14/; s/my own/<b>100% of my own/' count.gdb >tests/public/count.GDB
    grade 1
    is '.tests[0] | .status, .rule, .script, .message' 'fail pinned-page Count.gdb <b>100% of my own count differs'
}

@test "a rejection has the step and the student's line, and debug stops there with the script's variables" {
    make_test third third.gdb 'main: store A0 A1 A2' 'main: store A3 A4' 'main: store A5 A6'
    cat >tests/public/third.gdb <<'EOF'
set $writes = 0
define on-write-back
  coremap
  tlb
  pte A 2
  if ++$writes == 3
    reject "write %d is of %s from frame %d on CPU %d, in ring %d", \
      $writes, $name, $frame, $cpu, (long)$pc < 0 ? 0 : 3
  end
end
EOF
    grade 1
    line=$(grep -n swap_write "$ROOT/reference/student/evict.c" | cut -d : -f 1)
    contains "$output" "write 3 is of A2 from frame 2 on CPU 0, in ring 0. See student/evict.c:$line"
    is '.tests[0].line' 13
    tick=$(jq '.tests[0].ticks' <<<"$output")

    printf '%s\n' 'print $writes' 'print $tick' 'rewind 0' continue 'print $tick' >commands
    run -1 pagelab debug "$ROOT/reference" third --tests tests --script commands
    contains "$output" "is broken at cycle $tick: write 3 is of A2"
    contains "$output" "evict.c:$line"
    contains "$output" "TLB of CPU 1:"
    lacks "$output" Rcmd
    contains "$output" '$1 = 3'
    contains "$output" "\$2 = $tick"
    contains "$output" "\$3 = $tick"
    printf '%s\n' 'print $tick' 'break vm_fault' continue >commands
    run -1 pagelab debug "$ROOT/reference" third --tests tests --start --script commands
    contains "$output" '$1 = 0'
    contains "$output" 'Breakpoint 1, vm_fault'
}

@test "stops at every event change nothing of a run with races" {
    for event in $(grep -o '"on-[a-z-]*"' "$ROOT/grader/evidence/cue.h" | xargs); do
        grep -qF "\`$event\`" "$ROOT/docs/checks.md"
        printf 'define %s\nset $seen = $pte + $tlb[0] + $tlb[1] + $rax\nend\n' "$event"
    done >tests/public/all.gdb
    sed 's/^part = .*/part = all/; /^needs/d' "$ROOT"/tests/*/shootdown-hammer-races.test >tests/public/race.test
    grade 0
    plain=$(jq -c '.tests[0] | [.ticks, .facts]' <<<"$output")
    sed -i 's/^\[judge\]/&\nscript = all.gdb/' tests/public/race.test
    grade 0
    equals "$(jq -c '.tests[0] | [.ticks, .facts]' <<<"$output")" "$plain"
}

@test "scripts keep their names apart, and nothing of one test reaches the next" {
    example count.gdb | tee tests/public/one.gdb >tests/public/two.gdb
    printf '%s\n' 'define on-end' 'if !$_isvoid($seen)' 'reject "it survived"' end end >tests/public/later.gdb
    make_test a 'one.gdb, two.gdb fault-count.gdb' "$TEXTBOOK"
    make_test b later.gdb 'main: load A0'
    grade 0
    sed -i 's/15/14/' tests/public/two.gdb
    grade 1
    is '.tests[] | .script // .status' 'two.gdb pass'
}

# bats test_tags=long
@test "a mistake in a script is status 3, with its file and line" {
    while IFS='|' read -r name text; do
        make_test "$name" "$name.gdb" 'main: load A0'
        printf '# %s\n%b\n' "$name" "$text" >"tests/public/$name.gdb"
    done <<'EOF'
a|frobnicate
b|define helper\n\n  print no_such\nend\ndefine on-fault\n  helper\nend
c|define on-end\n  if 1\n  end
d|define on-falt\nend
e|define on-fault\n  continue\nend
f|define on-fault\n  set var boot_config.frames = 2\nend
g|define on-fault\n  while 1\n  end\nend
h|reject "too early"
i|define on-end\n  reject oops\nend
j|define on-end\n  refuse "not for %d frames", boot_config.frames\nend
EOF
    grade 3
    is '[.tests[].status] | unique[]' error
    for expected in 'a.gdb:2: Undefined command: \"frobnicate\"' 'b.gdb:4: No symbol \"no_such\"' \
        'c.gdb:2: this block has no `end`' 'd.gdb:2: there is no event on-falt' \
        'e.gdb:3: a check only looks' 'f.gdb:3: Cannot access memory' 'g.gdb:3: this loop does not end' \
        'h.gdb:2: reject belongs' 'i.gdb:3: reject needs a message' 'j.gdb:3: not for 3 frames'; do
        contains "$output" "$expected"
    done
    rm tests/public/a.gdb
    run -2 pagelab list --tests tests
    contains "$output" 'a.test:8: the script "a.gdb" is neither'
}

@test "a submission can neither bring a script nor mislead one with its symbols" {
    copy_reference work
    echo 'static volatile int threads __attribute__((used)) = 7;' >work/student/aaa.c
    echo 'define on-end' | tee work/look.gdb >work/student/look.gdb
    printf '%s\n' 'define on-end' 'if sizeof threads < 100' 'reject "misled"' end end >tests/public/look.gdb
    make_test look look.gdb 'main: load A0'
    grade 0 work
}

@test "the page's own rule passes the reference, and fails a kernel that breaks it" {
    example tests/public/one-write.gdb >tests/public/one-write.gdb
    make_test once one-write.gdb 'main: store A' 'main: load A'
    grade 0
    copy_reference work
    sed -i 's/swap_write(\([^()]*\))/(swap_write(\1), swap_write(\1))/' work/student/evict.c
    grade 1 work
    contains "$output" 'One fault wrote 2 pages'
}

@test "each shipped script, alone, finds what the judge finds at the same step" {
    run -0 "$ROOT/scripts/scripts-alone" "$BUILD/pagelab" clock-hand-reset local-flush-only pins-ignored
    equals "$(grep -c 'gdb fails 1 mutants' <<<"$output")" 3
}

@test "a script has a GDB of its own, also in the folder and under the name of a shipped one" {
    mkdir -p home/grader
    cp -r "$ROOT"/{skeleton,reference} home
    cp -r "$ROOT"/grader/{gdb,machine,report} home/grader
    printf '%s\n' 'init-if-undefined $runs = 0' 'define on-end' 'if $runs++' 'reject "it survived"' end end \
        >home/grader/gdb/checks/fault-count.gdb
    make_test a fault-count.gdb 'main: load A0'
    make_test b fault-count.gdb 'main: load A0'
    PAGELAB_HOME=$PWD/home grade 0
}

@test "fault-count.gdb knows a policy by its whole name" {
    copy_reference work
    for policy in lifo fifo2; do
        sed "s/\"fifo\"/\"$policy\"/" work/student/fifo.c >"work/student/$policy.c"
        make_test "$policy" fault-count.gdb "$TEXTBOOK"
        sed -i "s/^frames = .*/&\npolicy = $policy/" "tests/public/$policy.test"
    done
    grade 3 work
    is '.tests[].message | contains("knows only fifo, clock and lru")' 'true true'
}

@test "\$pte of a page in a superpage leads to that page's frame" {
    make_test large large.gdb 'main: map B 512 large' 'main: store B300'
    sed -i 's/^frames = .*/frames = 520\nsuperpages = yes/' tests/public/large.test
    printf '%s\n' 'define on-fault-end' 'frame-of $mapped $pte' \
        'reject "page %d, frame %d, bits %#x", $page, $mapped, $pte & 0x83' end >tests/public/large.gdb
    grade 1
    contains "$output" 'page 300, frame 300, bits 0x83'
}

@test "pinned-page.gdb believes the page tables, and not the event" {
    make_test lie 'lie.gdb' 'main: pin A0' 'main: load A1 A2 A3 A4' 'main: unpin A0'
    # The copy hears of no unmapping, and so can only see it in the PTE.
    sed 's/^define on-pte-unmap/define unheard/' "$ROOT/grader/gdb/checks/pinned-page.gdb" >tests/public/lie.gdb
    grade 0
    make_mutant pins-ignored work
    PAGELAB_SCRIPTS_ALONE=1 grade 1 work
    contains "$(jq -r '.tests[0].message' <<<"$output")" 'Page A0 was unmapped from frame'
    is '.tests[0].script' lie.gdb
}

@test "a report names a script that agrees with the judge, and a script's error changes no finding" {
    make_mutant pins-ignored work
    make_test both pinned-page.gdb 'main: pin A0' 'main: load A1 A2 A3 A4'
    grade 1 work
    is '.tests[0] | .script, .agreeing_script' 'null pinned-page.gdb'
    contains "$output" 'although it is pinned'
    run -1 pagelab grade work --tests tests
    contains "$output" 'pinned-page.gdb rejects this run too.'
    run -1 pagelab grade work --tests tests --format html
    contains "$output" '<code>pinned-page.gdb</code> rejects this run too.'

    printf '%s\n' 'define on-pte-unmap' 'print no_such' end >tests/public/pinned-page.gdb
    grade 1 work
    is '.tests[0] | .rule, .agreeing_script' 'pinned-page null'

    make_mutant clock-hand-reset clock
    run -1 --separate-stderr pagelab grade clock --only clock-textbook --format json
    is '.tests[0] | .agreeing_script, has("difference")' 'fault-count.gdb true'
}
