"""Writing a report: to standard output in any locale, or to a file in one step."""

import codecs
import errno
import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import click

from compliance.engine.report import DeclarationReport
from compliance.errors import SetupError
from compliance.reports.escaping import plain
from compliance.run.stopping import if_stopped

_ESCAPE_SEQUENCES = 0x0001 | 0x0004  # ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING
_NARROWEST = 40
_STAND_INS = {"µ": "u", "²": "2", "·": "*"}  # signs in our units that code page 932 lacks


def wants_colour() -> bool:
    wanted = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return wanted and _enable_escapes()


def terminal_width() -> int | None:
    """`COLUMNS`, or else the terminal's own. A pipe has none, so that programs get each finding on one line."""
    try:
        columns = max(int(os.environ.get("COLUMNS", "")), 0)
    except ValueError:
        columns = 0
    if not columns and sys.stdout.isatty():
        with suppress(OSError):
            columns = os.get_terminal_size(sys.stdout.fileno()).columns
    return max(columns, _NARROWEST) if columns else None


def _enable_escapes() -> bool:
    """A Windows console prints escape sequences as text unless it is asked not to, and an old one refuses."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel = ctypes.windll.kernel32
        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno())), ctypes.c_ulong()
        is_console = kernel.GetConsoleMode(console, ctypes.byref(mode))
        return bool(is_console and kernel.SetConsoleMode(console, mode.value | _ESCAPE_SEQUENCES))
    return True


def _recode(text: str, encoding: str) -> bytes:
    for sign, stand_in in _STAND_INS.items():
        if not sign.encode(encoding, "ignore"):
            text = text.replace(sign, stand_in)
    return text.encode(encoding, "backslashreplace")


def to_stdout(chunks: Iterable[bytes], for_people: bool) -> None:
    """Chunks are UTF-8. Text for people is recoded for the console, with escapes for what that lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in chunks:
            data = _recode(decoder.decode(chunk), encoding) if for_people else chunk
            view = memoryview(data)
            while view:  # an unbuffered stream may take only part
                view = view[sys.stdout.buffer.write(view) or 0 :]
        sys.stdout.buffer.flush()
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and (sys.platform, error.errno) != ("win32", errno.EINVAL):
            raise
        # The pipe was closed, as by `head`. Without this, Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_errors(report: DeclarationReport) -> None:
    """For the commands that print no report of an invalid declaration."""
    for problem in report.errors:
        place = ":".join(str(part) for part in (report.file, problem.line, problem.column) if part)
        click.echo(plain(f"error: {place}: {problem.message}"), err=True)


def to_file(chunks: Iterable[bytes], output: Path) -> None:
    """Replace a file atomically, so that no program sees half a report."""
    try:
        if output.exists() and not output.is_file():  # a device or a pipe cannot be replaced
            with open(output, "wb") as stream:
                stream.writelines(chunks)
            return
        _replace_atomically(Path(os.path.realpath(output)), chunks)
    except OSError as error:
        raise SetupError(f"{output}: cannot be written: {error.strerror}") from None


def _replace_atomically(target: Path, chunks: Iterable[bytes]) -> None:
    # Not `tempfile`: on Windows it mistakes a read-only folder for a name clash, and retries two billion times.
    temporary = target.with_name(f".compliance-{os.urandom(8).hex()}.tmp")
    with if_stopped(temporary.unlink):
        try:
            with open(temporary, "xb") as file, if_stopped(file.close):
                if sys.platform != "win32" and target.exists():
                    temporary.chmod(stat.S_IMODE(target.stat().st_mode))
                file.writelines(chunks)
                file.flush()
                os.fsync(file.fileno())
            os.replace(temporary, target)
        except BaseException:
            with suppress(OSError):
                temporary.unlink()
            raise
