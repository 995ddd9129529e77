"""Sorts a folder's sweeps into the modes of a product. Each mode is then drafted like a transmitter."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from compliance.run.draft.corrections import Candidate
from compliance.run.draft.design import Design, merge_evidence
from compliance.run.draft.inventory import Inventory, Note, Remark, SweepFile
from compliance.run.draft.layout import build_layout
from compliance.run.draft.names import State
from compliance.run.draft.sorting import Placement, Sorter
from compliance.text import Text, joined

_OF_EVERY_MODE = Text(
    "its path names no mode, so this receiver sweep is taken for every mode",
    "パスにモードの記載がないため、全モードに共通の受信時の測定とみなしました",
)


def sort_into_modes(
    product: Design, inventory: Inventory, candidates: Sequence[Candidate]
) -> tuple[Placement, dict[str, Any]]:
    """What became of the files, and the product's `modes` with them added."""
    whole = Placement(unplaced=list(inventory.unread))
    owners = {sweep: _find_owners(sweep, product, whole) for sweep in inventory.sweeps}
    modes = []
    for (name, mode), written in zip(product.modes.items(), product.keys["modes"], strict=True):
        assert mode.pack
        own = replace(inventory, sweeps=[sweep for sweep in inventory.sweeps if name in owners[sweep]], unread=[])
        fitting = [each for each in candidates if name in (each.file.hints.modes or [name])]
        found = Sorter(own, build_layout(mode.pack), fitting, mode.frequencies, is_a_mode=True).sort()
        # A mode's list replaces the product's, so one that gains an entry takes the shared entries along.
        evidence = merge_evidence(mode, found)
        modes.append(written | {key: value for key, value in evidence.items() if value != mode.keys.get(key)})
        _gather(whole, name, found)
    whole.unplaced = _once_each(whole.unplaced)
    whole.assumed, whole.to_fill_in = _once_each(whole.assumed), _once_each(whole.to_fill_in)
    return whole, {"modes": modes}


def _find_owners(sweep: SweepFile, product: Design, whole: Placement) -> Sequence[str]:
    if chosen := [name for name in sweep.choice.modes if name in product.modes]:
        return chosen
    named = sweep.hints.modes
    if len(named) == 1 or len(product.modes) == 1:
        return named or list(product.modes)
    is_one_radio = len({mode.category for mode in product.modes.values()}) == 1
    if not named and sweep.state is State.RECEIVING and is_one_radio:
        whole.assumed.append(Note(sweep.name, _OF_EVERY_MODE))
        return list(product.modes)
    whole.unplaced.append(Note(sweep.name, *ask_for_one_mode(product)))
    return ()


def ask_for_one_mode(product: Design) -> Remark:
    return Remark(
        Text(
            "its path must name just one mode, of {modes}",
            "パスからモード({modes})を 1 つに特定できません",
            modes=joined(product.modes),
        ),
        Text("rename it, or move it to that mode's folder", "ファイル名又はフォルダー名にモード名を付けてください"),
    )


def _gather(whole: Placement, mode: str, found: Placement) -> None:
    whole.counts.update({f"{mode}, {what}": count for what, count in found.counts.items()})
    whole.spectra += [entry | {"mode": mode} for entry in found.spectra]
    whole.waiting |= {f"{mode}, {section}": entries for section, entries in found.waiting.items()}
    whole.places += [place._replace(modes=[mode]) for place in found.places]
    whole.unstated |= found.unstated
    whole.attached |= found.attached
    whole.assumed += found.assumed
    whole.unplaced += found.unplaced
    whole.to_fill_in += found.to_fill_in


def _once_each(notes: Sequence[Note]) -> list[Note]:
    return list({(note.file, str(note.words)): note for note in notes}.values())
