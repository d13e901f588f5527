"""Times Orthant beside its peers and writes build/bench/results.json. docs/performance.md states the method."""

import argparse
import json
import math
import re
import sys
from dataclasses import asdict

from families import FAMILIES
from harness import page, profiles, ratios, tables
from harness.family import Family
from harness.launch import LOG, describe_machine, run_once
from harness.measure import Bench, Row
from harness.places import FOLDER, INPUTS, ROOT

PAGE = ROOT / "docs/performance.md"
PUBLISHED_ROUNDS = 5
TUNING_ROUNDS = 3


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default=".*", help="a regular expression for whole keys, such as 'lp|qp'")
    parser.add_argument("--input", default="", help="a regular expression for a part of an input's description")
    parser.add_argument("--rounds", type=int, help=f"{TUNING_ROUNDS} by default, and {PUBLISHED_ROUNDS} to publish")
    parser.add_argument("--fresh", action="store_true", help="time the peers again, even if their times are kept")
    parser.add_argument("--all-peers", action="store_true", help="time every peer in full, and list them all")
    parser.add_argument("--publish", action="store_true", help="time all sides afresh, and rewrite their figures")
    arguments = parser.parse_args()
    if arguments.rounds is None:
        arguments.rounds = PUBLISHED_ROUNDS if arguments.publish else TUNING_ROUNDS
    try:
        arguments.work = [
            (family, names)
            for family in FAMILIES
            if re.fullmatch(arguments.filter, family.key)
            and (names := [name for name in family.inputs if re.search(arguments.input, name)])
        ]
    except re.error as error:
        parser.error(f"{error.pattern!r} is no regular expression: {error}")
    if not arguments.work:
        parser.error(f"nothing matches; the keys are {', '.join(family.key for family in FAMILIES)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if arguments.publish and (arguments.rounds < PUBLISHED_ROUNDS or arguments.input):
        parser.error(f"published figures take every input of a family, and at least {PUBLISHED_ROUNDS} rounds")
    return arguments


def publish(family: Family, rows: list[Row]) -> None:
    for name, lines in tables.lines_of(family, rows).items():
        page.update(PAGE, name, [each.key for each in FAMILIES], describe_machine(), lines)
    page.update_readme(ROOT / "README.md", PAGE)
    ratios.publish(PAGE)


def show(family: Family, row: Row, lists_peers: bool) -> None:
    print(tables.lines_of(family, [row])["baselines" if family.baseline else "inputs"][0], flush=True)
    for peer in row.peers if lists_peers else []:
        print(f"    {peer.name}: {tables.amount(family, peer)}, error {peer.error:.1e}, {peer.megabytes:.0f} MB")


def main() -> int:
    arguments = parse_arguments()
    INPUTS.mkdir(parents=True, exist_ok=True)
    LOG.write_text("")
    cache = None if arguments.publish else FOLDER / "peer-times"
    bench = Bench(run_once, arguments.rounds, cache, stops_losers=not arguments.all_peers)
    results: dict[str, list[Row]] = {}
    for family, names in arguments.work:
        rows = results[family.key] = []
        for name in names:
            if arguments.fresh and (stored := bench.stored(family, family.inputs[name])):
                stored.unlink(missing_ok=True)
            rows.append(bench.row(family, name))
            show(family, rows[-1], arguments.all_peers)
        if not family.baseline:
            print(tables.family_line(family, rows), end="\n\n", flush=True)
        if arguments.publish:
            publish(family, rows)
        record = {key: [asdict(row) for row in each] for key, each in results.items()}
        (FOLDER / "results.json").write_text(json.dumps({"machine": describe_machine(), "families": record}, indent=1))
    if arguments.publish:
        profiles.publish(results)
    if all(row.best and row.ours.seconds < math.inf for rows in results.values() for row in rows):
        return 0
    print(f"Some sides gave no right answer. What they printed is in {LOG}.", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
