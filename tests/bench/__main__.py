"""`python -m tests.bench --devices 2000` prints the figures of docs/validation.md. It exits 1 on a missed target."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.bench.devices import device
from tests.bench.procedures import careful, hurried
from tests.bench.scoring import examine
from tests.bench.workbook import by_workbook

PROCEDURES = {"careful": careful, "hurried": hurried, "workbook": by_workbook}
CLEAN_SHARE = 0.99


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.bench", description="Check simulated devices.")
    parser.add_argument("--devices", type=int, default=200, help="how many")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--keep", type=Path, help="a folder to leave the declarations and their files in")
    parser.add_argument("--procedures", nargs="+", choices=PROCEDURES, default=list(PROCEDURES), help="default: all")
    options = parser.parse_args(arguments)
    outcomes = {name: [] for name in options.procedures}
    for seed in range(options.first, options.first + options.devices):
        made = device(seed)
        with TemporaryDirectory() as scratch:
            for name, own in outcomes.items():
                folder = (options.keep or Path(scratch)) / f"{seed}-{name}"
                own.append(examine(made, PROCEDURES[name], folder, seed))

    columns = [figures(own) for own in outcomes.values()]
    print(f"| | {' | '.join(map(str.title, outcomes))} |\n|---|{'--:|' * len(outcomes)}")
    for name in columns[0]:
        print(f"| {name} | {' | '.join(str(column[name]) for column in columns)} |")
    wrong = [(p, o, v) for p, own in outcomes.items() for o in own for v in o.verdicts if v.error > v.tolerance]
    for procedure, outcome, verdict in wrong:
        print(f"seed {outcome.seed}, {procedure}: {verdict}")
    in_hand = [(name, o) for name, own in outcomes.items() for o in own if o.is_in_hand and name != "hurried"]
    doubted = [(name, outcome) for name, outcome in in_hand if not outcome.is_clean]
    for name, outcome in doubted:
        print(f"seed {outcome.seed}, {name}: {outcome.status} with {outcome.doubts}")
    return int(any(verdict.is_false for *_, verdict in wrong) or len(doubted) > (1 - CLEAN_SHARE) * len(in_hand))


def figures(outcomes):
    verdicts = [verdict for outcome in outcomes for verdict in outcome.verdicts]
    in_hand = [outcome for outcome in outcomes if outcome.is_in_hand]
    rows = {"Rules judged": f"{len(verdicts):,}"}
    for side, right, status, own in (
        ("over a limit", "fail", "pass", [each for each in verdicts if each.truth.inside < 0]),
        ("within a limit", "pass", "fail", [each for each in verdicts if each.truth.to_the_edge >= 0]),
    ):
        wrong = [each for each in own if each.status == status]
        errors = [each.error for each in wrong if each.error <= each.tolerance]
        rows |= {
            f"Truly {side}": f"{len(own):,}",
            f"… `incomplete`, not `{right}`": f"{sum(each.status == 'incomplete' for each in own):,}",
            f"… `{status}`, within the analyser's error": f"{len(errors)}, by at most {max(errors, default=0):.2f} dB",
            f"… `{status}`, through a shortcut that leaves no mark": sum(each.unknowable for each in wrong),
            f"… **`{status}` otherwise**": sum(each.is_false for each in wrong),
        }
    clean = sum(each.is_clean for each in in_hand)
    rows["Devices with 3 dB in hand"] = f"{len(in_hand):,}"
    rows["… **`pass` with no doubt**"] = f"{clean:,} ({100 * clean / max(len(in_hand), 1):.1f} %)"
    return rows


if __name__ == "__main__":
    sys.exit(main())
