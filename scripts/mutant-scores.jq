# How the scores of the mutants are spread, from verdicts on all tests. The first seed counts.

def hundredths: . * 100 | round / 100;

($outside | split("\n")) as $outside
| .[0].seed as $seed
| map(select(.seed == $seed))
| group_by(.mutant)
| map({name: .[0].mutant, score: (map(.score) | add | hundredths), charged: map(select(.charged).test)})
| sort_by(.score)
| "",
  "scores: lowest \(.[0].score), median \(.[length / 2 | floor].score), highest \(.[-1].score)",
  (. as $all | [[0, 60], [60, 80], [80, 90], [90, 95], [95, 99], [99, 100]][] | . as [$from, $to]
    | "\($from) to under \($to): \($all | map(select(.score >= $from and .score < $to)) | length)"),
  (.[] | select(.score < 60) | "\(.name) scores \(.score)"),
  (.[] | .name as $name | .charged[] | "no test is about the bug of \($name), so \(.) charges for it"),
  (map(select(.name | IN($outside[]))) | select(length > 0)
    | "\(length) mutants of a policy or the bitmap score \(.[0].score) or more",
      (.[] | select(.score < 90) | "FAILED: \(.name) leaves the pager alone, and scores \(.score)")),
  (.[] | select(.score >= 100) | "FAILED: \(.name) loses nothing")
