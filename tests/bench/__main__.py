"""`python -m tests.bench --devices 2000` prints the figures of docs/validation.md. It exits 1 on a missed target."""

import argparse
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.bench.devices import bluetooth, device, with_a_spur
from tests.bench.planned import by_plan
from tests.bench.procedures import careful, hurried
from tests.bench.scoring import examine
from tests.bench.slips import SLIPS, can_hide, examine_slip, transmitter, with_carrier
from tests.bench.workbook import by_workbook

# Each with the devices that it measures.
PROCEDURES = {
    "careful": (careful, device),
    "hurried": (hurried, device),
    "workbook": (by_workbook, device),
    "carrier": (with_carrier, transmitter),
    "bluetooth": (by_plan, bluetooth),
}
CLEAN_SHARE = 0.99


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.bench", description="Check simulated devices.")
    parser.add_argument("--devices", type=int, default=200, help="how many")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--keep", type=Path, help="a folder to leave the declarations and their files in")
    parser.add_argument("--procedures", nargs="+", choices=PROCEDURES, default=list(PROCEDURES), help="default: all")
    parser.add_argument(
        "--slips", nargs="*", choices=SLIPS, help="make these slips instead; with no name, each in turn"
    )
    options = parser.parse_args(arguments)
    seeds = range(options.first, options.first + options.devices)
    if options.slips is None:
        return honest_work(options.procedures, seeds, options.keep)
    return slips(options.slips or SLIPS, seeds, options.keep)


@contextmanager
def folder_for(seed, name, keep):
    with TemporaryDirectory() as scratch:
        yield (keep or Path(scratch)) / f"{seed}-{name}"


def slips(names, seeds, keep):
    found = {name: [] for name in names}
    for seed in seeds:
        made = with_a_spur(transmitter(seed), seed)
        for name in (each for each in names if can_hide(each, made)):
            with folder_for(seed, name, keep) as folder:
                found[name].append(examine_slip(name, made, folder, seed))
    print("| Slip | Sets | Still `fail` | Caught | No mark | **Missed** |\n|---|--:|--:|--:|--:|--:|")
    for name, own in found.items():
        hidden = [each for each in own if each.outcome.status != "fail"]
        caught, missed = sum(not each.outcome.is_clean for each in hidden), sum(each.is_missed for each in hidden)
        cells = len(own), len(own) - len(hidden), share(caught, len(hidden)), len(hidden) - caught - missed, missed
        print(f"| {name.replace('_', ' ').capitalize()} | {' | '.join(map(str, cells))} |")
    misses = [(name, each.outcome.seed) for name, own in found.items() for each in own if each.is_missed]
    for name, seed in misses:
        print(f"seed {seed}, {name}: pass with no doubt")
    return int(bool(misses))


def share(part, whole):
    return f"{part:,} ({100 * part / max(whole, 1):.1f} %)"


def honest_work(names, seeds, keep):
    outcomes = {name: [] for name in names}
    for seed in seeds:
        for name, own in outcomes.items():
            procedure, make = PROCEDURES[name]
            with folder_for(seed, name, keep) as folder:
                own.append(examine(make(seed), procedure, folder, seed))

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
    rows["… **`pass` with no doubt**"] = share(clean, len(in_hand))
    return rows


if __name__ == "__main__":
    sys.exit(main())
