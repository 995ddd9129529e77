"""Declarations to start from, and ways to check them."""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path
from unittest.mock import patch

from click.testing import CliRunner

from compliance.cli import run
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import STATUSES
from compliance.reports import FORMATS

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
COMMAND = [sys.executable, "-m", "compliance"]
TEXT_FORMATS = [each for each in FORMATS if each != "xlsx"]


def template(template_name, /, **changes):
    """A shipped template with changes. `power__rated="1 mW"` sets a nested key, and None removes one."""
    shipped = json.loads((FIXTURES / "templates" / f"{template_name}.json").read_bytes())
    return changed(shipped, **{"example": None, **changes})


def changed(declaration, **changes):
    declaration = json.loads(json.dumps(declaration))
    for path, value in changes.items():
        *parents, last = (int(step) if step.isdigit() else step for step in path.split("__"))
        node = declaration
        for step in parents:
            node = node[step]
        if value is None:
            node.pop(last, None)
        else:
            node[last] = json.loads(json.dumps(value))
    return declaration


def reading(low, high, level, **more):
    return {"band": [low, high], "level": level, **more}


def emitter(frequency="3500 MHz", power="10 W", position=(0, 0, 5), **more):
    fields = {"frequency": frequency, "power": power, "gain": "0 dBi", "position": [f"{p} m" for p in position]}
    return {key: value for key, value in (fields | more).items() if value is not None}


def station(*emitters, at=(0, 0), **more):
    fields = {
        "format": 1,
        "kind": "station",
        "name": "site",
        "installation": "above-ground",
        "emitters": list(emitters),
    }
    fields["accessible"] = [{"at": [f"{p} m" for p in at]}] if at else None
    return {key: value for key, value in (fields | more).items() if value is not None}


def small_scene(**changes):
    """The office, emptied, with 20 receivers and one level of interference."""
    few = {"receivers__from": ["1 m", "1 m"], "receivers__to": ["5 m", "4 m"], "receivers__step": "1 m"}
    plain = {"blocks": None, "room__surfaces": None, "interferer__power": "10 dBm", "interferer__mask_offset": None}
    return template("scene", **(few | plain | {"reflections": 1} | changes))


@cache
def _checker(**options):
    return Checker(Options(**options))


def check(declaration, checker=None, **options):
    """The report on one declaration, whose files are in the working folder."""
    report = (checker or _checker(**options)).check_bytes("test.json", json.dumps(declaration).encode(), "")
    assert not any("internal error" in error.message for error in report.errors), report.errors
    return report


def results(declaration, rule, **options):
    report = check(declaration, **options)
    assert not report.errors
    return [result for result in report.results if result.rule == rule]


def verdict(declaration, rule, **options):
    """The deciding result of a rule: its worst, and of those the tightest."""
    found = results(declaration, rule, **options)
    return min(found, key=lambda r: (-STATUSES.index(r.status), r.margin.value if r.margin else 1e99))


def outcome(declaration, rule, **options):
    result = verdict(declaration, rule, **options)
    return result.status, result.margin and round(result.margin.value, 2)


def error(declaration, **options):
    """The pointer and message of the only error."""
    report = check(declaration, **options)
    assert report.status == "invalid"
    assert not report.results
    (only,) = report.errors
    return only.pointer, only.message


def save(path, declaration):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(json.dumps(declaration, indent=2, ensure_ascii=False), "utf-8")
    return str(path)


def trace(path, rows, header="Frequency (Hz),Level (dBm)", **keys):
    """Write a plain CSV, and give the entry that names it."""
    Path(path).write_text("".join([f"{header}\n", *(f"{f!r},{level!r}\n" for f, level in rows)]), "utf-8")
    return {"file": str(path), "rbw": "1 MHz", "detector": "rms", **keys}


def sweep(start, stop, step, level, spurs=()):
    """Rows in Hz from frequencies in MHz."""
    points = [round(start + n * step, 6) for n in range(round((stop - start) / step) + 1)]
    return [(round(f * 1e6), dict(spurs).get(f, level)) for f in points]


def cli(*arguments, input="", encoding="utf-8", **more):
    """Run a command in this process, which spares a second of imports. With `env`, `cwd` or the like, start one."""
    if more:
        return cli_process(*arguments, input=input or None, encoding=encoding, **more)
    argv = ["compliance", *map(str, arguments)]
    with patch.object(sys, "argv", argv), CliRunner().isolation(input) as streams:
        code = run()
        sys.stdout.flush()
        sys.stderr.flush()
        out, err = (each.getvalue().decode(encoding) if encoding else each.getvalue() for each in streams[:2])
    return _without_crash(subprocess.CompletedProcess(argv, code, out, err))


def cli_process(*arguments, env=None, encoding="utf-8", **more):
    """Run a command as a process of its own."""
    command, env = [*COMMAND, *map(str, arguments)], os.environ | (env or {})
    return _without_crash(subprocess.run(command, capture_output=True, env=env, encoding=encoding, timeout=120, **more))


def _without_crash(done):
    assert "Traceback" not in str(done.stderr)
    assert "internal error" not in str(done.stderr) + str(done.stdout)
    return done
