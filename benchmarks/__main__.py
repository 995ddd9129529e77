"""Print the figures for docs/performance.md. Needs a Unix, and the `dev` extra installed."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import click

import compliance
from benchmarks import inputs, keystrokes
from compliance import caps, resources
from compliance.run.batch import cores

Command = Sequence[str | Path]
SCRIPTS = Path(sys.executable).parent


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Row(NamedTuple):
    work: str
    commands: Callable[[], tuple[Command, Command]]  # ours and the other; writes their inputs
    target: float
    cap: int = 0  # MB
    long: bool = False
    memory_too: bool = False  # the target holds for the ratio of memory as well


def _tree_memory(pid: int) -> float:
    """The resident megabytes of a process and its workers, where /proc tells; shared pages count in each."""
    with suppress(OSError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(_tree_memory(int(child)) for child in children)
    return 0.0


def run(command: Command, folder: Path, cpu: bool) -> Run:
    samples = [0.0]
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.25):
            samples.append(_tree_memory(process.pid))

    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    threading.Thread(target=watch).start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime if cpu else time.perf_counter() - start
    done.set()
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):  # a refusal would be quick, and prove nothing
        raise click.ClickException(f"{command[0]} exited with {process.returncode}")
    return Run(seconds, max(*samples, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)))


def compare(row: Row, folder: Path, runs: int, cpu: bool) -> None:
    """The two commands take turns, so that a busy machine slows both."""
    ours, other = row.commands()
    pairs = [(run(ours, folder, cpu), run(other, folder, cpu)) for _ in range(max(runs // 3, 1) if row.long else runs)]
    mine, theirs = (statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1))
    ratio = statistics.median(first.seconds / second.seconds for first, second in pairs)
    memory, their_memory = (max(pair[side].megabytes for pair in pairs) for side in (0, 1))
    met = ratio <= row.target and (not row.cap or memory < row.cap)
    size = f"{memory:.0f} MB"
    if row.memory_too:
        met = met and memory <= row.target * their_memory
        size += f", {memory / their_memory:.2f} x"
    goal = f"{row.target:g} x" + (f", {row.cap} MB" if row.cap else "")
    cells = [row.work, f"{mine:.2f} s", f"{theirs:.2f} s", f"{ratio:.2f} x", size, goal]
    click.echo(f"| {' | '.join(cells)} | {'yes' if met else 'no'} |")


def compare_keystroke(row: keystrokes.Row, folder: Path, runs: int) -> None:
    """Always by the clock, since a person waits for it."""
    file = row.declaration(folder)
    with keystrokes.serving([SCRIPTS / "compliance"], folder) as (page, pid):
        typed = keystrokes.typing(page, file)
        next(typed)  # the first check parses the evidence
        pairs = [(next(typed), run(_check(file), folder, False).seconds) for _ in range(runs)]
        memory = _tree_memory(pid)
    mine, theirs = (statistics.median(side) for side in zip(*pairs, strict=True))
    ratio = statistics.median(first / second for first, second in pairs)
    cells = [row.work, f"{mine:.3f} s", f"{theirs:.2f} s", f"{ratio:.2f} x", f"{memory:.0f} MB", f"{row.target:g} s"]
    click.echo(f"| {' | '.join(cells)} | {'yes' if mine <= row.target else 'no'} |")


def _check(*paths: str | Path, format: str = "text") -> Command:
    return [SCRIPTS / "compliance", "check", "--isolated", "--format", format, *paths]


def _validate(*paths: str) -> Command:
    return [SCRIPTS / "check-jsonschema", "--schemafile", resources.SCHEMAS / "transmitter.schema.json", *paths]


def _beside_loadtxt(declaration: Path, traces: list[Path], format: str = "text") -> tuple[Command, Command]:
    program = "import numpy, sys\nfor name in sys.argv[1:]: numpy.loadtxt(name, delimiter=',', skiprows=1)"
    return _check(declaration, format=format), [sys.executable, "-c", program, *traces]


def rows(folder: Path, untidy_points: int) -> Iterator[Row]:
    @cache
    def batch() -> list[str]:
        return inputs.declarations(folder, 10_000)

    def trace(points: int, form: str = "clean") -> Command:
        return _check(inputs.long_trace(folder, points, form)[0])

    def site(emitters: int, where: str = "ground") -> Command:
        return _check(inputs.site(folder, emitters, where))

    def long_trace() -> tuple[Command, Command]:
        declaration, file = inputs.long_trace(folder, 1_000_001)
        return _beside_loadtxt(declaration, [file])

    def untidy(form: str) -> tuple[Command, Command]:
        return trace(untidy_points, form), trace(untidy_points)

    def whole_batch(format: str) -> tuple[Command, Command]:
        return _check("batch", format=format), _validate(*batch())

    def laboratory() -> tuple[Command, Command]:
        return _beside_loadtxt(*inputs.laboratory_set(folder), "html")

    def beside_openpyxl() -> tuple[Command, Command]:
        declaration, file = inputs.results_workbook(folder, 10_000)
        program = (
            "import openpyxl, sys\n"
            "for sheet in openpyxl.load_workbook(sys.argv[1], read_only=True, data_only=True): list(sheet.values)"
        )
        return _check(declaration), [sys.executable, "-c", program, file]

    def workbook(size: int) -> Command:
        return _check(inputs.results_workbook(folder, size)[0])

    yield Row("One declaration, beside `check-jsonschema`", lambda: (_check(batch()[0]), _validate(batch()[0])), 0.55)
    yield Row("10,000 declarations, beside the same", partial(whole_batch, "text"), 0.6, 500, long=True)
    yield Row("10,000 declarations as JSON, beside the same", partial(whole_batch, "json"), 0.7, 500, long=True)
    yield Row("1,000,001 points, beside `numpy.loadtxt`", long_trace, 1.5, 150)
    yield Row("A laboratory's 60 traces as HTML, beside `numpy.loadtxt`", laboratory, 2.2)
    yield Row("A workbook of 10,000 rows, beside openpyxl reading it", beside_openpyxl, 3)
    yield Row("12 emitters to 100 m, beside 1 at a point", lambda: (site(12), site(1, "point")), 3)
    yield Row("12 emitters over a roof, beside 1 at a point", lambda: (site(12, "roof"), site(1, "point")), 3)
    yield Row("10,000 files, beside 1,000", lambda: (_check(*batch()), _check(*batch()[:1000])), 11, long=True)
    yield Row("1,000,001 points, beside 100,001", lambda: (trace(1_000_001), trace(100_001)), 11, long=True)
    yield Row("A workbook of 100,000 rows, beside 10,000", lambda: (workbook(100_000), workbook(10_000)), 11, long=True)
    yield Row("120 emitters, beside 12", lambda: (site(120), site(12)), 11, long=True)
    yield Row(
        "The meeting room's scene, beside one declaration",
        lambda: (_check(inputs.room(folder, 1)), _check(resources.TEMPLATES / "60ghz-data.json")),
        20,
        500,
        long=True,
    )
    yield Row(
        "A scene of 65,270 receivers, beside 6,527",
        lambda: (_check(inputs.room(folder, 10)), _check(inputs.room(folder, 1))),
        11,
        500,
        long=True,
    )
    for form in (form for form in inputs.FORMS if form != "clean"):
        work = f"{untidy_points:,} points with {form}, beside the clean file"
        yield Row(work, partial(untidy, form), 1.5, long=True, memory_too=True)


@click.command()
@click.argument("words", nargs=-1)
@click.option(
    "--runs",
    default=15,
    type=click.IntRange(1),
    show_default=True,
    help="Pairs of runs; the long rows take a third as many.",
)
@click.option(
    "--points",
    default=1_000_001,
    type=click.IntRange(2, caps.TRACE_POINTS),
    show_default=True,
    help="The size of the untidy files.",
)
@click.option("--cpu", is_flag=True, help="Count processor time, which is steadier on a busy machine.")
def main(words: tuple[str, ...], runs: int, points: int, cpu: bool) -> None:
    """Time the rows whose names hold any of the WORDS, such as `loadtxt` or `clean`; without any, all rows."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        chosen: list[Row | keystrokes.Row] = [*rows(folder, points), *keystrokes.ROWS]
        if unknown := [word for word in words if not any(word.lower() in row.work.lower() for row in chosen)]:
            raise click.UsageError(f"no row has {unknown[0]!r} in its name")
        chosen = [row for row in chosen if not words or any(word.lower() in row.work.lower() for word in words)]

        compileall.compile_dir(Path(compliance.__file__).parent, quiet=1)  # as pip does for what it installs
        libraries = ", ".join(
            f"{name} {version(name)}" for name in ("numpy", "pydantic", "openpyxl", "check-jsonschema")
        )
        click.echo(f"{platform.machine()}, {cores()} cores, Python {platform.python_version()}, {libraries}\n")
        click.echo(f"| Work | {'CPU time' if cpu else 'Time'} | Beside | Ratio | Memory | Target | Met |")
        click.echo("|---|--:|--:|--:|--:|--:|---|")
        for row in chosen:
            if isinstance(row, Row):
                compare(row, folder, runs, cpu)
            else:
                compare_keystroke(row, folder, runs)


if __name__ == "__main__":
    main()
