# Turns the verdicts that scripts/mutants has gathered into the matrix, and says what is wrong.

def lines: split("\n") | map(select(. != "") | split(" "));
def pad($width): . + " " * ($width - length + 1) | .[:$width];
def is_caught($claim): .status == "fail" and .rule == $claim.rule;

# Of the verdicts of one mutant on one test, one for each seed.
def mark($claim):
    if length == 0 then " "
    elif all(is_caught($claim)) then "#"
    elif all(.status == "fail") then "x"
    elif any(.status == "error") then "!"
    elif any(.status == "fail") then "?"
    else "." end;

def outcome: if .status == "pass" then "it passes" else "\(.status), \(.rule): \(.message)" end;

. as $cells
| ($claims | lines | map({name: .[0], rule: .[1], tests: .[2:]})) as $claims
| ($list | lines | map(.[0])) as $all
| ($cells | map(.test) | unique) as $run
| ($all - ($all - $run)) as $columns
| ($claims | map(.name | length) | max + 2) as $width
| ($cells | group_by(.mutant) | INDEX(.[0].mutant)) as $by_mutant
| ($claims | map(.cells = ($by_mutant[.name] // []))) as $rows
| [
    ($rows[] | . as $row | .cells[]
        | select(.test | IN($row.tests[])) | select(is_caught($row) | not)
        | "\(.mutant) must fail \(.test) under \($row.rule), but on seed \(.seed): \(outcome)"),
    (select($mutants == "*")
        | (($all - [$claims[].tests[]])[] | "no mutant lists the test \(.)"),
          (($run - [$cells[] | select(.status == "fail") | .test])[] | "\(.) catches nothing"))
  ] as $faults
| [$rows[] | {name, tests: ([.cells[] | select(.status == "fail") | .test] | unique)}
    | select(.tests | length == 1)] as $narrow
| (range($columns | map(length) | max) as $line
    | ("" | pad($width)) + ($columns | map(.[$line:$line + 1] | pad(1)) | add)),
  ($rows[] | . as $row | (.name | pad($width))
    + (.cells | group_by(.test) | INDEX(.[0].test) | [.[$columns[]] | . // [] | mark($row)] | add)
    + "  " + .rule),
  "",
  "# fails under the mutant's rule   x fails otherwise   ? fails on some seeds   . passes   ! no verdict",
  "\($rows | length) mutants, \($run | length) tests, \($cells | length) runs",
  (select($mutants == "*" and $tests == "*")
    | ($narrow[] | "only \(.tests[0]) catches \(.name)"),
      (($columns - [$narrow[].tests[]])[] | "\(.) catches nothing of its own"),
      ($cells[] | select(.status == "error") | "\(.test) cannot judge \(.mutant): \(.message)")),
  ($faults[] | "FAILED: \(.)")
