#!/usr/bin/env bash
# program.sh TOOL PYTHON. It runs after program.cpp, whose files it reads.
set -euo pipefail
tool=$1 python=$2
written=$(dirname "$0")/written.mtx

# expect 'CONDITION ON THE JSON' ARGUMENT...
expect() {
  "$tool" "${@:2}" --json | "$python" -c "import json, sys
r = json.load(sys.stdin)
assert $1, r"
}
pins=(--format csv --separator semicolon --columns '2,3' --header yes --skip 1)

expect '(r["nodes"], r["edges"], r["max_degree"], r["node_count"]) == (12, 16, 5, "declared")' inspect "$written"
expect '{"compression", "encoding", "separator", "columns", "header", "skipped_lines", "guessed",
  "options", "dropped_loops", "dropped_repeats", "dropped_reversed"} <= r.keys()' inspect log.csv "${pins[@]}"
expect 'r["private"] and r["nodes"] == 3 and r["cap"] >= 1 and 0 <= r["density"] <= 1' \
  estimate log.csv --epsilon 1 --nodes file "${pins[@]}" --quiet --threads 1 --device cpu
expect 'r["algorithm"] == "coarse" and r["constants"] == "paper" and r["warnings"]' \
  estimate "$written" --epsilon 1 --model inhomogeneous --spread 2 --corruption 0.1 \
  --algorithm coarse --constants paper --insecure-seed 1 --quiet
expect 'len(r["suspects"]) >= 4 and not r["exceeds_corruption"]' \
  robust forged.mtx.gz --model erdos-renyi --corruption 0.02 --time-limit 100
expect 'r["scores"][1]["edges"] == 9' score "$written" --cap 3 --discount 0.5 --edges 5,9 --gap 0.1
expect 'r["error"] > 0 and r["laplace_error"] > 0' plan --nodes 1000 --degree 9 --epsilon 1 --confidence 0.8
expect 'r["status"] == "optimal" and r["gap"] <= 1e-5' solve small.dat-s --accuracy 1e-5 -o answer
expect 'r["nodes"] == 50' generate --nodes 50 --degree 4 --seed 1 --model blocks --blocks 5 --ratio 2 -o g
[[ $(head -c 14 g) == %%MatrixMarket ]]
[[ $("$tool" estimate "$written" --epsilon 1 | awk '$1 == "nodes" { print $2 }') == 12 ]]
status=0
"$tool" estimate missing --epsilon 1 2>/dev/null || status=$?
((status == 2))
