"""A new declaration: a template without its measurements, under the person's own name for it."""

import re

from compliance.engine.rulebook import Rulebook
from compliance.page.edits import parse, written
from compliance.page.folder import Folder, encode, is_windows_part
from compliance.run.templates import has_measurements, template

_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f\x7f\s]+')
_LONGEST_STEM = 50  # characters, of up to 4 bytes each


def start(folder: Folder, rulebook: Rulebook, choice: str, name: str) -> str:
    """Write it as a new file, and give that file's name."""
    is_measured = has_measurements(parse(template(choice, rulebook, design=False)))
    design = parse(template(choice, rulebook, design=is_measured)) | {"name": name}
    design.pop("metadata", None)  # it tells where the template's own figures came from
    return folder.create(file_name(name), encode(written(design)))


def file_name(name: str) -> str:
    """One that every system takes.

    >>> file_name("Dock A/B: rev. 2"), file_name("../.."), file_name("NUL")
    ('Dock A B rev. 2.json', 'declaration.json', '_NUL.json')
    """
    stem = _NOT_IN_FILE_NAMES.sub(" ", name).strip(" .").removesuffix(".json")[:_LONGEST_STEM].strip(" .")
    file = f"{stem or 'declaration'}.json"
    return file if is_windows_part(file) else f"_{file}"
