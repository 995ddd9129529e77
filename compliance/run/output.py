"""Writing a report: to standard output in any locale, or to a file in one step."""

import codecs
import os
import stat
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from compliance.errors import SetupError


def wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def to_stdout(chunks: Iterable[bytes], for_people: bool) -> None:
    """Chunks are UTF-8. Text for people is recoded for the console, with escapes for what that lacks."""
    encoding = codecs.lookup(sys.stdout.encoding or "utf-8").name if for_people else "utf-8"
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in chunks:
            data = chunk if encoding == "utf-8" else decoder.decode(chunk).encode(encoding, "backslashreplace")
            view = memoryview(data)
            while view:  # an unbuffered stream may take only part
                view = view[sys.stdout.buffer.write(view) or 0 :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def refuse_inputs(output: Path, inputs: Iterable[str | Path]) -> None:
    for path in inputs:
        with suppress(OSError, ValueError):
            same = os.path.realpath(path) == os.path.realpath(output) or os.path.samefile(path, output)
            if same:
                break
    else:
        return
    raise SetupError(f"{output}: this is an input of the run, so the report is not written over it")


def to_file(chunks: Iterable[bytes], output: Path) -> None:
    """A reader sees the old file or the whole new one, never a part."""
    try:
        if output.exists() and not output.is_file():  # a device or a pipe cannot be replaced
            with open(output, "wb") as stream:
                stream.writelines(chunks)
            return
        target = Path(os.path.realpath(output))
        handle, temporary = tempfile.mkstemp(dir=target.parent, prefix=".compliance-", suffix=".tmp")
        try:
            with open(handle, "wb") as file:
                file.writelines(chunks)
                file.flush()
                os.fsync(handle)
            os.chmod(temporary, stat.S_IMODE(target.stat().st_mode) if target.exists() else _default_mode())
            os.replace(temporary, target)
        except BaseException:
            os.unlink(temporary)
            raise
    except OSError as error:
        raise SetupError(f"{output}: cannot be written: {error.strerror}") from None


def _default_mode() -> int:
    mask = os.umask(0)
    os.umask(mask)
    return 0o666 & ~mask
