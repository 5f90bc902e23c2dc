#!/usr/bin/env bash
# program.sh TOOL PYTHON. It runs after program.cpp, whose files it reads.
set -euo pipefail
tool=$1 python=$2

# expect 'CONDITION ON THE JSON' ARGUMENT...
expect() {
  "$tool" "${@:2}" --json --quiet | "$python" -c "import json, sys
r = json.load(sys.stdin)
assert ($1), r"
}
expect_refusal() {
  local status=0
  "$tool" "$@" 2>/dev/null || status=$?
  ((status == 2))
}
exact=(--epsilon 1e6 --cap 3)

expect 'r["edges"] == 6 and r["cap"] == 3 and r["nodes"] is r["density"] is r["average_degree"] is None
  and r["interval"]["low"] <= 6 <= r["interval"]["high"] and r["interval"]["confidence"] == 0.8' \
  estimate contacts.csv "${exact[@]}" --confidence 80% --solver auto
expect '[cell["edges"] for cell in r["cells"]] == [3, 1, 2] and r["nodes"] == 7
  and {"from", "to", "interval", "density", "cap"} <= r["cells"][0].keys()
  and [(group["name"], group["size"]) for group in r["groups"]] == [("care", 3), ("desk", 4)]' \
  estimate contacts.csv "${exact[@]}" --groups teams.csv
expect 'r["edges"] == 2 and r["groups"][0]["size"] is r["cells"][0]["density"] is None' \
  estimate contacts.csv "${exact[@]}" --groups teams.csv --secret-groups desk \
  --group-columns 1,2 --group-header yes --group-separator comma
"$tool" estimate contacts.csv "${exact[@]}" --groups teams.csv --csv >cells.csv
[[ $(cut -d, -f1-3 cells.csv | xargs) == 'from,to,edges care,care,3 care,desk,1 desk,desk,2' ]]

expect 'r["nodes"] is None' estimate written.mtx.gz --epsilon 1 --nodes secret
expect '(r["edges"], r["header"], r["warnings"]) == (16, True, [])' inspect written.csv
expect '(r["nodes"], r["edges"], r["comment_lines"]) == (5, 3, 1)' inspect visits.txt \
  --format csv --separator bar --header yes --compression none --encoding utf-8 --quote double \
  --comment percent --two-sided --numeric-ids --missing NA
expect 'r["column_names"] == ["source", "target"] and r["first_edges"][0] == ["ann", "bob"]
  and (r["busiest_nodes"][0]["name"], r["busiest_nodes"][0]["degree"]) == ("cy", 3)
  and "estimate" in r["command"]' inspect contacts.csv --groups teams.csv
# A script may have kept the options that this commit's inspect printed.
expect 'r["edges"] == 6' estimate contacts.csv "${exact[@]}" \
  --format csv --separator comma --columns 1,2 --header yes --skip 0 --quote double --comment \
  prose --two-sided no --encoding utf-8 --compression none
expect 'r["error"] > 0' plan --nodes 1e3 --degree 9 --epsilon 1 --cap 30

cp written.ledger shell.ledger
expect '(r["budget"], r["spent"], r["remaining"]) == (2, 0.6, 1.4)
  and [one["epsilon"] for one in r["releases"]] == [0.1, 0.2, 0.3] and r["releases"][0]["time"]
  and r["releases"][1]["options"]["groups"] == ["care", "desk"]
  and len(r["releases"][1]["result"]["cells"]) == 3 and r["releases"][2]["result"] is None' \
  ledger show shell.ledger
expect_refusal estimate contacts.csv --epsilon 1.5 --ledger shell.ledger
expect_refusal estimate missing.csv --epsilon 1 --ledger shell.ledger
expect 'r["private"]' estimate contacts.csv --epsilon 1.4 --ledger shell.ledger
[[ $("$tool" ledger show shell.ledger | awk '$1 == "remaining" { print $2 }') == 0 ]]
expect_refusal ledger create shell.ledger --budget 9
expect 'r["remaining"] == 3 and r["releases"] == []' ledger create another.ledger --budget 3
