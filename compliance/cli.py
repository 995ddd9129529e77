"""The commands. Each imports what it needs when it runs, which keeps the others quick."""

import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from compliance import resources
from compliance.base.fields import Scalar
from compliance.engine.report import EDITIONS, Edition
from compliance.engine.rulebook import Rulebook
from compliance.errors import InputError, SetupError
from compliance.quantities import Dimension
from compliance.reports import FORMATS
from compliance.reports.escaping import plain
from compliance.reports.style import Style
from compliance.resources import KINDS
from compliance.run.arguments import expand_home, expand_wildcards, mark_files
from compliance.run.output import terminal_width, to_stdout
from compliance.run.templates import SHIPPED, template
from compliance.text import LANGUAGES, Language
from compliance.version import __version__

_WINDOWS = sys.platform == "win32"
_FILE = click.Path(dir_okay=False, readable=False, path_type=Path)
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)

_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
_lang: _Decorator = click.option("--lang", type=click.Choice(LANGUAGES), default="en", help="The language.")
_text_or_json: _Decorator = click.option(
    "--format", type=click.Choice(["text", "json"]), default="text", help="The format."
)
_rules: _Decorator = click.option("--rules", type=_FOLDER, multiple=True, help="Add the rule packs in a folder.")
_force: _Decorator = click.option(
    "--force", is_flag=True, help="Let --output replace a declaration, evidence or the like."
)
_confine: _Decorator = click.option(
    "--confine/--no-confine", default=None, help="Let each declaration read only below its own folder."
)


def _parse_decibels(_context: click.Context, _parameter: click.Parameter, text: str | None) -> float | None:
    try:
        return None if text is None else Scalar(Dimension.DECIBELS, 0).read(text)
    except InputError as error:
        raise click.BadParameter(plain(str(error))) from None


def _complete_rule_ids(_context: click.Context, _parameter: click.Parameter, start: str) -> list[str]:
    from compliance.base.catalogue import codes
    from compliance.reports.catalogue import packs

    ids = {rule.id for pack in packs(Rulebook(), "ordinance") for rule in pack.rules}
    return sorted(name for name in (*ids, *codes()) if name.startswith(start))


def _style(language: Language) -> Style:
    return Style(language, width=terminal_width())


def _print(text: str, for_people: bool = True) -> None:
    to_stdout([text.encode()], for_people)


class _CheckCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = {name for each in self.params for name in (*each.opts, *each.secondary_opts)}
        return super().parse_args(ctx, mark_files(args, options))


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="%(prog)s %(version)s")
def commands() -> None:
    """A linter for radio equipment under Japan's Radio Act. Its reports are not certificates."""


@commands.command(cls=_CheckCommand)
@click.argument("paths", nargs=-1, type=click.Path(readable=False, allow_dash=True))
@click.option("--format", type=click.Choice(FORMATS), help="The report's format.  [default: text]")
@click.option("--output", "-o", type=_FILE, help="Write the report to a file.")
@_force
@click.option(
    "--edition", type=click.Choice(EDITIONS), help="The enacted law or the committee reports.  [default: ordinance]"
)
@click.option("--lang", type=click.Choice(LANGUAGES), help="The report's language.  [default: en]")
@click.option("--allow-incomplete/--no-allow-incomplete", default=None, help="Exit 0 for incomplete results.")
@click.option("--guard-band", callback=_parse_decibels, metavar="DB", help="Flag passes closer than this, e.g. 1.5dB.")
@click.option("--fail-marginal/--no-fail-marginal", default=None, help="Exit 1 for a marginal pass.")
@click.option("--strict/--no-strict", default=None, help="Make a pass with an unanswered warning incomplete.")
@click.option("--waivers/--no-waivers", default=None, help="Honour the declarations' waivers.  [default: waivers]")
@_rules
@click.option("--schema", type=_FILE, help="A house JSON Schema that declarations must meet too.")
@click.option("--evidence-root", type=_FOLDER, help="Refuse evidence outside this folder.")
@_confine
@click.option(
    "--exclude",
    type=click.Path(readable=False, path_type=Path),
    multiple=True,
    metavar="GLOB",
    help="Leave these out of a search.",
)
@click.option("--changed", is_flag=True, help="PATHS are changed files: check the declarations that they affect.")
@click.option("--jobs", "-j", type=click.IntRange(1, 256), help="Processes for a large batch.  [default: every core]")
@click.option("--config", type=_FILE, help="Read settings from this file.")
@click.option("--isolated", is_flag=True, help="Ignore project settings.")
def check(
    paths: tuple[str, ...],
    output: Path | None,
    force: bool,
    changed: bool,
    jobs: int | None,
    config: Path | None,
    isolated: bool,
    **flags: Any,
) -> int:
    """Check declarations: files, folders, or - for standard input.

    Exits with 0 for a pass, 1 for a fail, 2 for invalid input and 3 for incomplete evidence.
    """
    from compliance.run.check import run_check

    named = expand_wildcards(paths) if _WINDOWS else paths
    return run_check(
        named, flags, config=config, isolated=isolated, changed=changed, destination=output, force=force, jobs=jobs
    )


@commands.command(epilog=f"KIND is one of: {', '.join(sorted(SHIPPED))}; or a category of --rules.")
@click.argument("kind", shell_complete=lambda _c, _p, start: sorted(k for k in SHIPPED if k.startswith(start)))
@click.option("--design", is_flag=True, help="Leave out the made-up measurements, for `plan` to list them.")
@_rules
def init(kind: str, design: bool, rules: tuple[Path, ...]) -> None:
    """Print a declaration to start from: a passing example, or a design."""
    _print(template(kind, Rulebook(rules), design), for_people=False)


@commands.command()
@click.argument("rule_id", metavar="[ID|CODE]", required=False, shell_complete=_complete_rule_ids)
@click.option("--edition", type=click.Choice(EDITIONS), default="ordinance", help="Whose rules to list.")
@_lang
@_rules
def rules(rule_id: str | None, edition: Edition, lang: Language, rules: tuple[Path, ...]) -> None:
    """List the rules and doubts, or explain a rule in both editions, or a doubt."""
    from compliance.reports.catalogue import explanation, rule_list

    rulebook, style = Rulebook(rules), _style(lang)
    _print(explanation(rulebook, rule_id, style) if rule_id else rule_list(rulebook, edition, style))


@commands.command()
@_lang
def presets(lang: Language) -> None:
    """List the victim systems and channel offsets that a study can name."""
    from compliance.reports.catalogue import preset_list
    from compliance.reports.offsets import offset_list

    _print(f"{preset_list(_style(lang))}\n{offset_list(_style(lang))}")


@commands.command()
@click.argument("kind", type=click.Choice([*KINDS, "report"]))
@_rules
def schema(kind: str, rules: tuple[Path, ...]) -> None:
    """Print the JSON Schema of a kind of declaration, or of the JSON report."""
    from compliance.engine.schemas import generate

    shipped = resources.SCHEMAS / f"{kind}.schema.json"
    _print(generate(kind, Rulebook(rules)) if rules else shipped.read_text("utf-8"), for_people=False)


@commands.command()
@click.argument("file", type=click.Path(readable=False))
@_text_or_json
@click.option("--frequency-unit", type=click.Choice(["Hz", "kHz", "MHz", "GHz"]), help="For a file that states none.")
@_lang
def trace(file: str, format: str, frequency_unit: str | None, lang: Language) -> None:
    """Show what is read from an instrument file or a correction file."""
    from compliance.run.inspection import inspect_file

    _print(inspect_file(file, format == "json", frequency_unit, _style(lang)))


@commands.command()
@click.argument("old", type=_FILE)
@click.argument("new", type=_FILE)
@_text_or_json
@_lang
def diff(old: Path, new: Path, format: str, lang: Language) -> int:
    """Compare two JSON reports: verdicts, margins, new doubts and omissions, and the edition.

    Exits with 1 if a verdict got worse.
    """
    from compliance.reports.changes import compare
    from compliance.reports.diff import as_json, as_text

    found = compare(old, new)
    _print(as_json(found) if format == "json" else as_text(found, _style(lang)), for_people=format == "text")
    return int(any(change.is_worse for change in found.changes))


@commands.command()
@click.argument("folder", type=_FOLDER)
@click.option("--category", metavar="NAME", help="A transmitter's category, or satellite-if.")
@click.option(
    "--design", type=_FILE, help="Add the measurements to a copy of this declaration, which may be a product."
)
@click.option("--output", "-o", type=_FILE, help="Write the declaration to a new file.")
@_force
@click.option("--edition", type=click.Choice(EDITIONS), default="ordinance", help="Whose masks to sort by.")
@_lang
@_rules
@_confine
def draft(
    folder: Path,
    category: str | None,
    design: Path | None,
    output: Path | None,
    force: bool,
    edition: Edition,
    lang: Language,
    rules: tuple[Path, ...],
    confine: bool | None,
) -> None:
    """Print a declaration that names the traces and tables below a folder.

    What was assumed, what was not placed and what is left to fill in go to standard error.
    """
    from compliance.engine.options import Options
    from compliance.run.draft.command import run_draft

    if not (category or design):
        raise click.UsageError("Missing option '--category' or '--design'.")
    options = Options(edition=edition, language=lang, rules=rules, confine=bool(confine))
    run_draft(folder, category, output, options, design, force)


@commands.command()
@click.argument("file", type=click.Path(readable=False, allow_dash=True))
@click.option(
    "--format",
    type=click.Choice(["text", "markdown", "csv", "json", "xlsx"]),
    help="The format; xlsx is a workbook to fill in.  [default: text]",
)
@click.option("--output", "-o", type=_FILE, help="Write the plan to a file.")
@_force
@click.option("--edition", type=click.Choice(EDITIONS), help="Whose limits to plan for.  [default: ordinance]")
@click.option("--lang", type=click.Choice(LANGUAGES), help="The plan's language.  [default: en]")
@click.option("--ports", type=click.IntRange(1, 64), help="Antenna ports, until measured powers show their number.")
@_rules
@click.option("--evidence-root", type=_FOLDER, help="Refuse evidence outside this folder.")
@_confine
@click.option("--config", type=_FILE, help="Read settings from this file.")
@click.option("--isolated", is_flag=True, help="Ignore project settings.")
def plan(
    file: str, output: Path | None, force: bool, ports: int | None, config: Path | None, isolated: bool, **flags: Any
) -> int:
    """List the measurements that a declaration still needs, for a laboratory.

    Exits with 0, or with 2 for invalid input.
    """
    from compliance.run.plan import run_plan

    return run_plan(file, flags, config, isolated, output, force, ports)


@commands.command()
@click.argument("file", type=click.Path(readable=False))
@_text_or_json
@_lang
@click.option("--evidence-root", type=_FOLDER, help="Refuse evidence outside this folder.")
@_confine
def markets(file: str, format: str, lang: Language, evidence_root: Path | None, confine: bool | None) -> int:
    """Set a 60 GHz transmitter beside other regions' limits: a dated screening, with no verdict.

    Exits with 0 whatever the margins, or with 2 for invalid input.
    """
    from compliance.run.markets import run_markets

    return run_markets(file, format == "json", lang, evidence_root, bool(confine))


@commands.command()
@click.argument("folder", type=_FOLDER, default=".")
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="The port.  [default: a free one]")
@click.option("--browser/--no-browser", default=True, help="Open the page in the browser.  [default: browser]")
@click.option("--lang", type=click.Choice(LANGUAGES), help="The page's language.  [default: the browser's]")
@click.option("--edition", type=click.Choice(EDITIONS), help="Whose limits to check against.  [default: ordinance]")
@click.option("--strict/--no-strict", default=None, help="Make a pass with an unanswered warning incomplete.")
@click.option("--confine/--no-confine", default=None, help="Let each declaration read only below its own folder.")
@_rules
@click.option("--isolated", is_flag=True, help="Ignore project settings.")
def serve(folder: Path, port: int, browser: bool, isolated: bool, **flags: Any) -> None:
    """Open the declarations of a folder as a page in the browser, to edit, check and download."""
    from compliance.page import server
    from compliance.page.workspace import Workspace

    server.serve(Workspace(folder, flags, isolated), port, browser)


def run() -> int:
    """Run a command and return its exit code. A crash gives 2, where click's own 1 would look like a fail."""
    # Given no arguments, click would expand them all on Windows: brackets, and the globs of --exclude too.
    arguments = expand_home(sys.argv[1:]) if _WINDOWS else sys.argv[1:]
    with suppress(OSError):  # standard error may be closed
        try:
            return int(commands.main(arguments, prog_name="compliance", standalone_mode=False) or 0)
        except click.ClickException as error:
            error.show()
        except (SetupError, OSError) as error:
            click.echo(f"error: {plain(str(error))}", err=True)
        except MemoryError:
            click.echo("error: there is not enough memory", err=True)
        except Exception as error:
            click.echo(f"internal error, please report it: {plain(repr(error))}", err=True)
    return 2
