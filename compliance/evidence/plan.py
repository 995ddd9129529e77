"""The planner: which sweeps a laboratory must still take to decide some masks, and with which settings.

It finds the gaps of each mask (see `gaps`), gives each its sweeps (see `next_sweeps`) and a highest noise floor, and
merges the tasks that one sweep can serve. For a mean limit of -30 dBm in 1 MHz, two ports and no evidence yet, it asks
for a peak search at each port with an RBW of 1 MHz. The ports add, so the noise must be under -33 dBm, and whatever is
over -36 dBm is measured again with the RMS detector.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product
from math import ceil
from typing import NamedTuple

from compliance.base import thresholds
from compliance.base.facts import db, dbm, field_name, hertz, metres
from compliance.base.tasks import MOST_POINTS_OF_A_SEARCH, Served, Task, TypingNote
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.gaps import Gap, Path, find_gaps, records_to_replace
from compliance.evidence.measurements import IN_BAND, Record
from compliance.evidence.next_sweeps import NextSweep, next_sweeps
from compliance.evidence.supply import volts
from compliance.quantities import Dimension, Quantity, decibels
from compliance.quantities.watts import as_written
from compliance.text import Text, joined, verbatim

_FEWEST_POINTS = 41  # well above what is taken for a list of markers

_SEARCH = TypingNote(
    "Use maximum hold with the peak detector, and a VBW of at least the RBW. Export each trace",
    "ピーク検波ではマックスホールドとし、VBW は RBW 以上としてください。トレースは全てファイルに出力してください",
)
_AGAIN = TypingNote(
    'Zoom in on whatever is over "Again above", and measure it with the RMS detector: a narrow emission at zero span, '
    "typed as `level` with its `frequency`; a wider one as a sweep with a step of half the RBW",
    "「再測定」の値を超える発射は、掃引幅を狭めて分離し、RMS 検波で測定してください。"
    "狭帯域の発射はゼロスパンで測定して `level` と `frequency` を記載し、広帯域の発射は RBW の半分の間隔で掃引します",
)
_FLOOR = TypingNote(
    "The noise floor is the highest level that the noise alone may show, with the row's detector and after "
    "corrections. Noise adds to a signal: stay 11 dB lower to show equipment that has 3 dB in hand",
    "雑音上限は、その行の検波方式で雑音のみを測定したときに許される最大値(補正後)です。"
    "雑音は信号に加わるため、マージン 3 dB の機器の適合を示すには更に 11 dB 低くしてください",
)
_ENTRY = TypingNote(
    "Give each entry its cable and amplifier in `correction`, and `rbw` and `detector` unless the file states them. "
    "A range may be split into sweeps that abut",
    "各項目の `correction` にケーブルと増幅器を記載し、ファイルに記録されない場合は "
    "`rbw` と `detector` も記載してください。範囲は隙間なく分割して掃引しても構いません",
)
_OWN_GAIN = TypingNote(
    "The limit binds the port, so give each radiated entry the antenna's `gain` at its frequencies. "
    "As an EIRP, the levels of this plan are higher by that gain",
    "許容値は空中線端子の値です。放射測定の各項目に、その周波数の空中線利得 `gain` を記載してください。"
    "EIRP では、この計画のレベルはその利得だけ高くなります",
)
_NO_GAIN = Text(
    "The levels assume an antenna of 0 dBi until `antennas` is declared",
    "`antennas` の記載がないため、レベルは空中線利得を 0 dBi として求めています",
)
_ONE_PORT = Text(
    "One antenna port is assumed. For more, plan again with --ports",
    "空中線端子は 1 個としています。複数ある場合は --ports を指定して計画し直してください",
)
_SUMMED = Text(
    "The entries so far name no `port`, so new ones must hold the sum of all ports too",
    "既存の項目に `port` がないため、追加する測定値も全端子の総和としてください",
)


class MaskToPlan(NamedTuple):
    """A mask, with the evidence so far, to plan sweeps for. Equipment that `is_radiated` has no port to measure at."""

    evaluation: MaskEvaluation
    is_radiated: bool = False
    rule: str = ""
    watts: Mapping[Quantity, str] | None = None  # the unit of each limit that the law writes in watts


def plan_sweeps(masks: Sequence[MaskToPlan], ports: int | None) -> list[Task]:
    """The sweeps for all the masks. `ports` is the number of ports, for a declaration that does not show it yet."""
    replaced = dict.fromkeys(record for planned in masks for record in records_to_replace(planned.evaluation))
    alike: dict[object, list[Task]] = defaultdict(list)
    for planned in masks:
        for task in _tasks_for_mask(planned, ports, replaced):
            setup = task.pointer, task.mode, task.channel, task.voltage
            alike[setup, task.port, task.polarisation, task.detector, task.rbw].append(task)
    tasks = [task for group in alike.values() for task in _merge_tasks(group)]
    sections = list(dict.fromkeys(task.pointer for task in tasks))
    return sorted(
        tasks,
        key=lambda t: (
            sections.index(t.pointer),
            t.mode or "",
            t.channel or 0,
            t.voltage or 0,
            t.port,
            t.polarisation,
            t.span,
        ),
    )


def _tasks_for_mask(planned: MaskToPlan, ports: int | None, replaced: Collection[Record]) -> Iterator[Task]:
    evaluation = planned.evaluation
    records = (item.record for item in evaluation.all_items)
    kept = [record for record in records if record not in replaced and not record.entry.omitted]
    is_radiated = planned.is_radiated or any(record.entry.polarisation for record in kept)
    names = _port_names(evaluation, kept, 1 if is_radiated else ports)
    sides = ("h", "v") if is_radiated else (None,)
    sharing = len(names) * (len(sides) if evaluation.mask.polarisations_add else 1)
    notes = [] if is_radiated else _port_notes(ports or evaluation.measurements.equipment.ports, names, kept)
    gaps = list(find_gaps(evaluation, [Path(*each) for each in product(names, sides)], sharing, replaced))
    for channel, gap in product(_channels(evaluation), gaps):
        for sweep in next_sweeps(evaluation, gap.segment, gap.ranges, gap.is_searched, channel):
            task = _task_for_sweep(planned, gap, sweep, channel, sharing)
            old = (each for each in replaced if each.section == evaluation.section and overlap(each.band, sweep.span))
            yield replace(task, notes=(*notes, *map(_removal, old), *task.notes))


def _port_notes(count: int | None, names: Sequence[str | None], kept: Sequence[Record]) -> list[Text]:
    if count == 0 and not kept:
        return [_ONE_PORT]
    return [_SUMMED] if (count or 0) > 1 and names == [None] else []


def _port_names(evaluation: MaskEvaluation, kept: Sequence[Record], given: int | None) -> Sequence[str | None]:
    """The ports that the entries name, then numbers for the rest; [None] if the entries so far name no port."""
    count = evaluation.measurements.equipment.ports or given or 1
    if not evaluation.ports and (kept or count == 1):
        return [None]
    unused = (name for number in range(1, 2 * count + 1) if (name := str(number)) not in evaluation.ports)
    return [*evaluation.ports, *unused][: max(count, len(evaluation.ports))]


def _channels(evaluation: MaskEvaluation) -> Sequence[float | None]:
    """The test method asks for a middle channel too, so one is planned with an outer channel that has no evidence."""
    equipment, (mode, channel, voltage) = evaluation.measurements.equipment, evaluation.setup
    declared = [carrier.frequency for carrier in equipment.carriers]
    if not (declared and evaluation.is_transmitting) or (mode and not channel):
        return [channel]
    outer, middle = sorted({min(declared), max(declared)}), [equipment.middle] if equipment.middle else []
    if not channel:
        return [*outer, *middle]
    is_begun = any(item.record.channel for item in evaluation.items)
    return [channel] if is_begun or (mode, voltage) in evaluation.once(_with_a_middle) else [channel, *middle]


def _with_a_middle(evaluation: MaskEvaluation) -> set[tuple[str | None, float | None]]:
    """The modes and voltages that have evidence on a channel between the outer two."""
    equipment = evaluation.measurements.equipment
    inner = set(sorted({carrier.frequency for carrier in equipment.carriers})[1:-1])
    records = (item.record for item in evaluation.all_items if item.record.channel in inner)
    return {(record.entry.mode, equipment.counted_as(record.entry.voltage)) for record in records}


def _task_for_sweep(planned: MaskToPlan, gap: Gap, sweep: NextSweep, channel: float | None, sharing: int) -> Task:
    evaluation, segment = planned.evaluation, gap.segment
    state, is_peak = evaluation.measurements.sections[evaluation.section].state, evaluation.mask.peak
    span, rbw, is_search = sweep
    is_windowed = rbw < segment.bandwidth
    plane, gain = _plane(evaluation, gap.path)
    share = segment.limit - decibels(sharing) - gain - decibels(segment.bandwidth / rbw)
    duty = (state == "transmitting" and not is_peak and evaluation.measurements.equipment.duty) or 1.0
    floor = share + (0 if is_search else decibels(duty))
    level = dbm(segment.limit, segment.bandwidth)
    limit = as_written(level, (planned.watts or {}).get(level))
    words = Text("{limit} peak", "尖頭 {limit}", limit=limit) if is_peak else verbatim(str(limit))
    again = None if is_peak or is_windowed else floor - thresholds.AGREEMENT
    notes = [_FLOOR, _ENTRY, *[_SEARCH] * is_search, *[_AGAIN] * (again is not None)]
    return Task(
        purpose="search" if is_search else "sweep",
        pointer=evaluation.section,
        state=state,
        mode=evaluation.setup.mode,
        channel=channel,
        voltage=evaluation.setup.voltage,
        port=gap.path.port,
        polarisation=gap.path.polarisation,
        span=span,
        rbw=rbw,
        detector="peak" if is_search else "rms",
        plane=plane,
        noise_floor=floor,
        again_above=again,
        highest=segment.limit - decibels(sharing) - max(gain, 0.0),
        less_gain=bool(gap.path.polarisation) and evaluation.terms.plane == "port",
        window=segment.bandwidth if is_windowed else None,
        keys=_entry_keys(evaluation, gap.path, channel, duty),
        serves=(Served(planned.rule, words),),
        notes=(*notes, *_cautions(evaluation, gap, duty, floor), *_omissions(evaluation, span)),
    )


def _entry_keys(evaluation: MaskEvaluation, path: Path, channel: float | None, duty: float) -> dict[str, str]:
    """The keys that the new measurement's entry needs in the declaration."""
    is_labelled = evaluation.setup.channel or len(evaluation.measurements.equipment.carriers) > 1
    keys = {
        "mode": evaluation.setup.mode,
        "channel": str(hertz(channel)) if channel and is_labelled else None,
        "voltage": str(volts(evaluation.setup.voltage)) if evaluation.setup.voltage else None,
        "port": path.port,
        "polarisation": path.polarisation,
        "plane": "eirp" if path.polarisation and not evaluation.terms.leakage else None,
        "distance": str(metres(evaluation.terms.field_distance)) if evaluation.terms.leakage else None,
        "duty": f"{100 * duty:.9g} %" if duty < 1 else None,
    }
    return {key: value for key, value in keys.items() if value}


def _plane(evaluation: MaskEvaluation, path: Path) -> tuple[str, float]:
    """The plane that the plan's levels refer to, and the antenna gain in dB between that plane and the limit's."""
    plane, gain = evaluation.terms.plane, max(evaluation.measurements.equipment.gains, default=0.0)
    if plane in ("port", "any"):
        return "eirp" if plane == "any" and (evaluation.terms.leakage or path.polarisation) else "port", 0.0
    if path.polarisation:
        return "eirp", 0.0 if plane == "eirp" else max(-gain, 0.0)
    # Outside the band, a pass that relies on a gain under 0 dBi would warn.
    return "port", gain if plane == "eirp" and evaluation.section == IN_BAND else max(gain, 0.0)


def _cautions(evaluation: MaskEvaluation, gap: Gap, duty: float, floor: float) -> Iterator[Text]:
    terms = evaluation.terms
    if duty < 1:
        yield TypingNote(
            'RMS levels are taken to average over the bursts. If they are gated, give `duty` as "100 %"; '
            "the noise may then be {gain} higher",
            'RMS の値は休止期間を含む平均値としています。ゲート測定では `duty` を "100 %" とし、'
            "雑音は {gain} 高くても構いません",
            gain=db(-decibels(duty)).rounded_down(),
        )
    if terms.plane in ("eirp", "eirp-or-port") and not evaluation.measurements.equipment.gains:
        yield _NO_GAIN
    if gap.path.polarisation and terms.plane == "port":
        yield _OWN_GAIN
    if gap.path.polarisation and terms.test_distance:
        yield Text("Measure at {d} or more", "測定距離は {d} 以上としてください", d=metres(terms.test_distance))
    if terms.leakage and terms.field_to_power is not None:
        yield Text(
            "A field strength in dBuV/m at {distance}, less {offset}, is the level in dBm",
            "距離 {distance} での電界強度(dBuV/m)から {offset} を引いた値が、dBm のレベルです",
            distance=metres(terms.field_distance),
            offset=db(terms.field_to_power),
        )
        yield TypingNote(
            "Put the antenna factor in `correction`. At {distance} the noise floor is {field}",
            "アンテナ係数を `correction` に記載してください。距離 {distance} での雑音上限は {field} です",
            distance=metres(terms.field_distance),
            field=Quantity(floor + terms.field_to_power, Dimension.FIELD).rounded_down(),
        )


def _omissions(evaluation: MaskEvaluation, swept: Range) -> Iterator[Text]:
    if not (allowed := evaluation.terms.omissions):
        return
    is_receiving = not evaluation.is_transmitting
    design_data = (is_receiving and allowed.design_data_receiving) or allowed.design_data
    if swept[0] < allowed.waveguide_share * allowed.waveguide_cutoff_below:
        yield Text(
            'Behind a waveguide, the range up to {share} of its `cutoff` may be `"omitted": "waveguide"`',
            '導波管を用いる場合、`cutoff` の {share} 以下の範囲は `"omitted": "waveguide"` として省略できます',
            share=Quantity(100 * allowed.waveguide_share, Dimension.PERCENT),
        )
    for reason, spans in (("filter", allowed.filter), ("design-data", design_data)):
        if any(overlap(swept, (span.low, span.high)) for span in spans):
            yield Text(
                'With grounds for it, `{section}` may be `"omitted": "{reason}"` {ranges}',
                '根拠があれば、`{section}` は {ranges}の範囲を `"omitted": "{reason}"` として省略できます',
                section=field_name(evaluation.section),
                reason=reason,
                ranges=joined((span.in_words() for span in spans), " and ", "及び "),
            )


def _removal(record: Record) -> Text:
    return Text(
        "The new measurement replaces {name}: take that out of `{field}`",
        "新しい測定値は {name} に代わるものです。元の測定値は `{field}` から削除してください",
        name=record.name,
        field=field_name(record.pointer),
    )


def _merge_tasks(tasks: Sequence[Task]) -> Iterator[Task]:
    """Cut tasks with the same settings at each other's ends, and give each piece one sweep."""
    for low, high in pairwise(sorted({end for task in tasks for end in task.span or ()})):
        if overlapping := [task for task in tasks if task.span and overlap(task.span, (low, high))]:
            yield _shared_sweep(overlapping, low, high)


def _shared_sweep(tasks: Sequence[Task], low: float, high: float) -> Task:
    """One sweep that meets the strictest demands of all the tasks."""
    first = tasks[0]
    # At a step of the whole RBW, an RMS sweep would read a line between two points 2.8 dB low.
    points = max(ceil(2 * (high - low) / (first.rbw or 1)) + 1, _FEWEST_POINTS)
    return replace(
        first,
        span=(low, high),
        points=min(points, MOST_POINTS_OF_A_SEARCH) if first.purpose == "search" else points,
        noise_floor=min(task.noise_floor for task in tasks if task.noise_floor is not None),
        again_above=min((task.again_above for task in tasks if task.again_above is not None), default=None),
        highest=min(task.highest for task in tasks if task.highest is not None),
        keys={key: value for task in tasks for key, value in task.keys.items()},
        serves=tuple({served.rule: served for task in tasks for served in task.serves}.values()),
        notes=tuple(note for task in tasks for note in task.notes),
    )
