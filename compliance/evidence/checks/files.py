"""Whether each file is the right one, and was read whole and as its entry says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from compliance.base.doubts import Checks, Doubt
from compliance.base.facts import hertz
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import Equipment, Record
from compliance.evidence.surveys import all_surveys
from compliance.text import joined

# These serve a channel's `spectrum` too.
file_checks = Checks[Sequence[Record]]()


@checks.register
def reused_file(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.measurements.has_files:
        return
    users, equipment = evaluation.once(_users), evaluation.measurements.equipment
    for record in (item.record for item in evaluation.items):
        others = users[record.trace.identity] if record.trace else []
        if other := next((each for each in others if _cannot_share(record, each, equipment)), None):
            values: dict[str, object] = {"name": record.name, "other": other.name}
            yield Doubt("reused-file", record.pointer, values, scope=evaluation.segments_in(record.band))
        elif other := next((each for each in others if _shows_neither(record, each, evaluation)), None):
            values = {"name": record.name, "channel": hertz(record.channel or 0), "other": hertz(other.channel or 0)}
            yield Doubt("reused-file", record.pointer, values, "channels", scope=evaluation.segments_in(record.band))


def _shows_neither(one: Record, other: Record, evaluation: MaskEvaluation) -> bool:
    """Whether it serves two channels without a carrier of either. If it shows one, the other's label is doubted."""
    if not (one.channel and other.channel) or one.channel == other.channel:
        return False
    shown = evaluation.once(_channels_shown)
    return not any({one.channel, other.channel} & shown.get(each, frozenset()) for each in (one, other))


def _channels_shown(evaluation: MaskEvaluation) -> dict[Record, frozenset[float]]:
    return {record: each.channels for each in all_surveys(evaluation.measurements) for record in each.records}


def _users(evaluation: MaskEvaluation) -> dict[object, list[Record]]:
    """The records of each trace."""
    users: dict[object, list[Record]] = defaultdict(list)
    for record in evaluation.measurements.everything():
        if record.trace:
            users[record.trace.identity].append(record)
    return users


def _cannot_share(one: Record, other: Record, equipment: Equipment) -> bool:
    voltages = equipment.counted_as(one.entry.voltage), equipment.counted_as(other.entry.voltage)
    labels = ((one.entry.port, other.entry.port), (one.entry.polarisation, other.entry.polarisation), voltages)
    return one.state != other.state or any(first and second and first != second for first, second in labels)


@checks.register
def doubtful_files(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if evaluation.measurements.has_files:
        for doubt in file_checks.run([item.record for item in evaluation.items]):
            yield doubt._replace(scope=evaluation.everywhere)


@file_checks.register
def unread_data(records: Sequence[Record]) -> Iterator[Doubt]:
    files = {r.trace.sha256: (r, r.trace.raw.unread) for r in reversed(records) if r.trace and not r.entry.trace}
    for record, unread in files.values():
        if unread:
            values = {"name": record.name, "parts": joined(unread)}
            yield Doubt("unread-data", record.pointer, values)


@file_checks.register
def contradicted_key(records: Sequence[Record]) -> Iterator[Doubt]:
    for record in records:
        for error in record.trace.contradictions if record.trace else ():
            values = {"name": record.name, "cause": error.text}
            yield Doubt("contradicted-key", record.pointer + error.pointer, values)
        if record.trace and record.trace.raw.comments_disagree:
            yield Doubt("contradicted-key", f"{record.pointer}/file", {"name": record.name}, "comments")
