"""Print the table in docs/performance.md. Needs a Unix, and the `dev` extra installed."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import click

import compliance
from benchmarks import inputs
from compliance import resources
from compliance.run.batch import cores

Command = Sequence[str | Path]
SCRIPTS = Path(sys.executable).parent


class Run(NamedTuple):
    seconds: float
    megabytes: float


def _tree_memory(pid: int) -> float:
    """The resident megabytes of a process and its workers, where /proc tells; shared pages count in each."""
    with suppress(OSError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(_tree_memory(int(child)) for child in children)
    return 0.0


def run(command: Command, folder: Path) -> Run:
    samples = [0.0]
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.25):
            samples.append(_tree_memory(process.pid))

    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    threading.Thread(target=watch).start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    done.set()
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):  # a refusal would be quick, and prove nothing
        raise click.ClickException(f"{command[0]} exited with {process.returncode}")
    return Run(seconds, max(*samples, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)))


def compare(work: str, ours: Command, other: Command, folder: Path, runs: int, target: float, cap: int = 0) -> None:
    """The two commands take turns, so that a busy machine slows both."""
    pairs = [(run(ours, folder), run(other, folder)) for _ in range(runs)]
    mine, theirs = (statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1))
    ratio = statistics.median(first.seconds / second.seconds for first, second in pairs)
    memory = max(first.megabytes for first, _ in pairs)
    met = ratio <= target and (not cap or memory < cap)
    goal = f"{target:g} x" + (f", {cap} MB" if cap else "")
    cells = [work, f"{mine:.2f} s", f"{theirs:.2f} s", f"{ratio:.2f} x", f"{memory:.0f} MB", goal]
    click.echo(f"| {' | '.join(cells)} | {'yes' if met else 'no'} |")


@click.command()
@click.option("--runs", default=15, show_default=True, help="Pairs of runs; the long batches take a third as many.")
def main(runs: int) -> None:
    compileall.compile_dir(Path(compliance.__file__).parent, quiet=1)  # as pip does for what it installs
    check: Command = [SCRIPTS / "compliance", "check", "--isolated", "--format", "json"]
    rival: Command = [SCRIPTS / "check-jsonschema", "--schemafile", resources.SCHEMAS / "transmitter.schema.json"]
    few = max(runs // 3, 1)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "pydantic", "check-jsonschema"))
    click.echo(f"{platform.machine()}, {cores()} cores, Python {platform.python_version()}, {libraries}\n")
    click.echo("| Work | Time | Beside | Ratio | Memory | Target | Met |\n|---|--:|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        names = inputs.declarations(batch := folder / "batch", 10_000)
        compare("One declaration, beside `check-jsonschema`", [*check, names[0]], [*rival, names[0]], batch, runs, 1)
        compare("10,000 declarations, beside the same", [*check, *names], [*rival, *names], batch, few, 0.75, 500)

        (short, _), (long, trace) = (inputs.long_trace(folder, points) for points in (100_001, 1_000_001))
        loadtxt = [sys.executable, "-c", f"import numpy; numpy.loadtxt({trace.name!r}, delimiter=',', skiprows=1)"]
        compare("1,000,001 points, beside `numpy.loadtxt`", [*check, long], loadtxt, folder, runs, 2, 300)

        one, mast, crowd = inputs.site(folder, 1, point=True), inputs.site(folder, 12), inputs.site(folder, 120)
        compare("12 emitters to 100 m, beside 1 at a point", [*check, mast], [*check, one], folder, runs, 3)

        compare("10,000 files, beside 1,000", [*check, *names], [*check, *names[:1000]], batch, few, 11)
        compare("1,000,001 points, beside 100,001", [*check, long], [*check, short], folder, few, 11)
        compare("120 emitters, beside 12", [*check, crowd], [*check, mast], folder, few, 11)


if __name__ == "__main__":
    main()
