"""Keys of a study that are easily misread, and that make its margin look better when they are."""

from collections.abc import Iterator, Mapping

from compliance.antennas.models import sector_excess
from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import MissingError, Question, db, hertz, term
from compliance.base.second_readings import Rewrite, SecondReadings, rewritten
from compliance.errors import InputError
from compliance.kinds.coexistence.air import P676, per_km, standard_absorption
from compliance.kinds.coexistence.link import Link, links_of
from compliance.kinds.coexistence.model import Antenna, Coexistence, Terms
from compliance.kinds.coexistence.sweep import worst_setting
from compliance.physics.absorption import P676_FREQUENCIES
from compliance.quantities import Dimension, Quantity

second_readings = SecondReadings()


def _for_one_victim(link: Link, doubt: Doubt, changes: Mapping[str, object]) -> Rewrite:
    """Judge this victim alone, with its preset filled in. `changes` find it at `/victim`."""
    return Rewrite(doubt, {"/victim": rewritten(link.victim, {"/preset": None}), **changes}, link.subject.key)


@second_readings.register()
def single_activity(study: Coexistence, _: Question[Terms]) -> Iterator[Rewrite]:
    if (sender := study.interferer) and not sender.density and (sender.count or 1) * sender.activity < 1:
        one = {"/interferer/count": None, "/interferer/activity": 1.0}
        yield Rewrite(Doubt("single-activity", "/interferer/activity"), one)


@second_readings.register()
def absorption_overclaimed(study: Coexistence, _: Question[Terms]) -> Iterator[Rewrite]:
    if study.interferer and study.path and isinstance(typed := study.path.absorption, float):
        # Below its range, the air absorbs less than at the lowest frequency of the Recommendation.
        standard = standard_absorption(max(study.interferer.frequency, P676_FREQUENCIES[0]))
        if standard is not None and typed > standard + thresholds.ABSORPTION_EXCESS:
            values = {"standard": per_km(standard), "typed": per_km(typed)}
            meant = P676 if study.interferer.frequency >= P676_FREQUENCIES[0] else standard
            yield Rewrite(Doubt("absorption-overclaimed", "/path/absorption", values), {"/path/absorption": meant})


@second_readings.register()
def thin_air(study: Coexistence, _: Question[Terms]) -> Iterator[Rewrite]:
    if (path := study.path) and path.absorption:
        length, height = path.length or 0, path.interferer_height or 0
        if length > thresholds.LONGEST_LEVEL_PATH or height > thresholds.HIGHEST_LEVEL_PATH:
            yield Rewrite(Doubt("thin-air", "/path/absorption"), {"/path/absorption": 0.0})


@second_readings.register(terms=["presets"])
def positive_inr(study: Coexistence, question: Question[Terms]) -> Iterator[Rewrite]:
    for link in links_of(study, question.terms):
        if (criterion := link.victim.criterion) and (inr := criterion.inr or 0) > 0:
            doubt = Doubt("positive-inr", f"{link.pointer}/criterion/inr", {"inr": db(-inr)})
            yield _for_one_victim(link, doubt, {"/victim/criterion/inr": -inr})


@second_readings.register()
def rare_entry_loss(study: Coexistence, _: Question[Terms]) -> Iterator[Rewrite]:
    if study.path and (building := study.path.building) and building.probability > 0.5:
        pointer, rest = "/path/building/probability", 1 - building.probability
        values = {"probability": Quantity(100 * rest, Dimension.PERCENT)}
        yield Rewrite(Doubt("rare-entry-loss", pointer, values), {pointer: rest})


@second_readings.register(terms=["presets"])
def other_band(study: Coexistence, question: Question[Terms]) -> Iterator[Rewrite]:
    for link in links_of(study, question.terms):
        preset, frequency = term(question.terms.presets).get(link.victim.preset or ""), link.interferer.frequency
        if preset and not preset.band.holds(frequency):
            edge = min(max(frequency, preset.band.low), preset.band.high)
            changes = {"/interferer/frequency": edge}
            if isinstance(typed := link.path.absorption, float) and (standard := standard_absorption(edge)) is not None:
                changes["/path/absorption"] = min(typed, standard)
            doubt = Doubt("other-band", "/interferer/frequency", {"frequency": hertz(edge)})
            yield _for_one_victim(link, doubt, changes)


@second_readings.register(terms=["presets"])
def wider_victim(study: Coexistence, question: Question[Terms]) -> Iterator[Rewrite]:
    for link in links_of(study, question.terms):
        sent, received = link.interferer.bandwidth, link.victim.bandwidth
        if link.interferer.mask_offset.value < 0 and sent and received and received > sent:
            # A total power becomes a density, so that it no longer needs the signal's bandwidth.
            densities = {at: power._replace(bandwidth=power.bandwidth or sent) for at, power in _powers(study)}
            doubt = Doubt("wider-victim", "/interferer/bandwidth", {"sent": hertz(sent), "received": hertz(received)})
            yield _for_one_victim(link, doubt, {**densities, "/interferer/bandwidth": None})


def _powers(study: Coexistence) -> Iterator[tuple[str, Quantity]]:
    """Each level that the study gives its interferer, with its pointer."""
    if (sender := study.interferer) and sender.power:
        yield "/interferer/power", sender.power
    if sender and sender.field_strength:
        yield "/interferer/field_strength/level", sender.field_strength.level
    for index, power in enumerate((study.sweep and study.sweep.power) or ()):
        yield f"/sweep/power/{index}", power


@second_readings.register()
def nearest_interferer(study: Coexistence, _: Question[Terms]) -> Iterator[Rewrite]:
    if study.interferer and study.interferer.density and study.path:
        one = {"/interferer/density": None, "/interferer/activity": 1.0, "/path/outer_distance": None}
        yield Rewrite(Doubt("nearest-interferer", "/path/distance"), one)


@second_readings.register(terms=["presets"])
def gain_from_beamwidth(study: Coexistence, question: Question[Terms]) -> Iterator[Rewrite]:
    for link in links_of(study, question.terms):
        sending, receiving = link.interferer.antenna or Antenna(), link.victim.antenna or Antenna()
        frequency = link.interferer.frequency
        if frequency >= thresholds.PENCIL_BEAMS_FROM or not (sending.model or receiving.model):
            continue
        try:
            beamwidth = worst_setting(link, study.sweep)[0].beamwidth or sending.beamwidth
        except (MissingError, InputError):  # this victim has no pass to lose
            continue
        excesses = {
            "/interferer/antenna/model": sector_excess(sending.model, beamwidth, frequency),
            f"{link.pointer}/antenna/model": sector_excess(receiving.model, receiving.beamwidth, frequency),
        }
        pointer = max(excesses, key=excesses.__getitem__)
        if excesses[pointer]:
            # The model takes no gain, so the sectors' extra gain enters as a negative loss.
            path = rewritten(link.path, {"/losses": [*(link.path.losses or ()), -sum(excesses.values())]})
            doubt = Doubt("gain-from-beamwidth", pointer, {"excess": db(excesses[pointer])})
            yield _for_one_victim(link, doubt, {"/path": path})
