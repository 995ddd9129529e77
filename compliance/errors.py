"""How input is refused."""

from compliance.text import Text


class InputError(ValueError):
    """A declaration, or a file that it names, cannot be read. That declaration is `invalid`."""

    def __init__(self, text: Text, pointer: str = "", line: int | None = None, column: int | None = None) -> None:
        super().__init__(text, pointer, line, column)
        self.text = text
        self.pointer = pointer
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return self.text.render("en")

    def at(self, pointer: str) -> "InputError":
        return type(self)(self.text, pointer, self.line, self.column)

    def within(self, file: str, pointer: str = "") -> "InputError":
        """This error in a named file, as seen from the place that names the file."""
        place = file if self.line is None else f"{file}:{self.line}"
        return type(self)(Text("{place}: {cause}", "{place}: {cause}", place=place, cause=self.text), pointer)


class UnknownKeyError(InputError):
    """Its place is the key, where other errors point at the value."""


class SetupError(ValueError):
    """A rule pack, house schema, setting or argument is broken, so nothing can be checked."""
