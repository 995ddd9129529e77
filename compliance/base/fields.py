"""What every model is built from: typed quantities, and the keys that all declarations share."""

import math
import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, field_validator, model_validator
from pydantic_core import CoreSchema, core_schema

from compliance.errors import InputError
from compliance.quantities import Dimension, Interval, Quantity, parse, parse_interval
from compliance.text import Text, quoted


class Model(BaseModel):
    # Strict, so that the model accepts nothing that its JSON Schema refuses.
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True, defer_build=True)

    def refuse(self, *keys: str, beside: str) -> None:
        for key in keys:
            if getattr(self, key) is not None:
                cause = Text(
                    '"{key}" does not go with "{other}"', '"{key}" は "{other}" と併用できません', key=key, other=beside
                )
                raise InputError(cause, f"/{key}")

    def demand(self, *keys: str, beside: str) -> None:
        for key in keys:
            if getattr(self, key) is None:
                raise InputError(
                    Text('"{other}" needs "{key}"', '"{other}" には "{key}" が必要です', key=key, other=beside)
                )

    def the_one(self, *keys: str) -> str:
        """The one key of several that is given."""
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) != 1:
            names = ", ".join(map(quoted, keys))
            raise InputError(Text("give exactly one of {keys}", "{keys} のうち 1 つだけを指定してください", keys=names))
        return given[0]


def required(description: str, example: object, **constraints: Any) -> Any:
    return Field(description=description, examples=[example], **constraints)


def optional(description: str, example: object, default: object = None, **constraints: Any) -> Any:
    """A default is written as a user would write it, so that the schema can show it."""
    constraints["validate_default"] = default is not None
    return Field(default, description=description, examples=[example], **constraints)


class _FromText:
    """Marks a field that is a string in JSON and a typed value in the model."""

    def read(self, text: object) -> object:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, *_: object) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, *_: object) -> dict[str, Any]:
        return {"type": "string"}


def _not_a_string(dimension: Dimension) -> InputError:
    return InputError(
        Text(
            "a quantity is a string with its unit, such as {example}",
            "数量は {example} のように単位付きの文字列で記述してください",
            example=quoted(dimension.example),
        )
    )


@dataclass(frozen=True)
class Scalar(_FromText):
    """A float in the dimension's unit, times `scale`, that must lie in an interval."""

    dimension: Dimension
    low: float = -math.inf
    high: float = math.inf
    edges: str = "[]"
    scale: float = 1.0

    def read(self, text: object) -> float:
        if not isinstance(text, str):
            raise _not_a_string(self.dimension)
        value, _, bandwidth = parse(text, self.dimension)
        if bandwidth is not None:
            cause = Text(
                "{text} is per bandwidth; give the total", "{text}: 総電力で記述してください", text=quoted(text)
            )
            raise InputError(cause)
        if self.low < value < self.high:
            return value * self.scale
        if (value == self.low and self.edges[0] == "[") or (value == self.high and self.edges[1] == "]"):
            return value * self.scale
        if value <= self.low:
            edge = Text("above {}", "{} より大きい値") if self.edges[0] == "(" else Text("at least {}", "{} 以上")
        else:
            edge = Text("below {}", "{} 未満") if self.edges[1] == ")" else Text("at most {}", "{} 以下")
        bound = Quantity(self.low if value <= self.low else self.high, self.dimension)
        raise InputError(
            Text(
                "{text} must be {range}",
                "{text}: {range}でなければなりません",
                text=quoted(text),
                range=Text(edge.en.format(bound), edge.ja.format(bound)),
            )
        )


@dataclass(frozen=True)
class AnyOf(_FromText):
    """A `Quantity` of one of several dimensions, with its reference bandwidth if it has one."""

    dimensions: tuple[Dimension, ...]

    def read(self, text: object) -> Quantity:
        if not isinstance(text, str):
            raise _not_a_string(self.dimensions[0])
        return parse(text, *self.dimensions)


@dataclass(frozen=True)
class Between(_FromText):
    dimension: Dimension

    def read(self, text: object) -> Interval:
        return parse_interval(str(text), self.dimension)


class IsoDate(_FromText):
    def read(self, text: object) -> date:
        try:
            if isinstance(text, str) and re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", text):
                return date.fromisoformat(text)
        except ValueError:
            pass
        raise InputError(Text('write a date as "2027-03-31"', '日付は "2027-03-31" の形式で記述してください'))


class IsoDates(_FromText):
    """One date or a list of them, read as a list in order."""

    def read(self, text: object) -> list[date]:
        if not (text and isinstance(text, list)):
            return [IsoDate().read(text)]
        days = set()
        for index, each in enumerate(text):
            try:
                days.add(IsoDate().read(each))
            except InputError as error:
                raise InputError(error.text, f"/{index}") from None
        return sorted(days)

    def __get_pydantic_json_schema__(self, *_: object) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}, "minItems": 1}]}


def _filled(words: str) -> str:
    if not words.strip():
        raise InputError(Text("this must not be blank", "空欄にはできません"))
    return words


def _label(words: str) -> str:
    return unicodedata.normalize("NFKC", _filled(words)).strip()


Words = Annotated[str, AfterValidator(_filled)]
Label = Annotated[str, AfterValidator(_label)]
Day = Annotated[date, IsoDate()]
Count = Annotated[int, Field(ge=1, le=10**12)]
Frequency = Annotated[float, Scalar(Dimension.FREQUENCY, 0, edges="(]")]
BandEdge = Annotated[float, Scalar(Dimension.FREQUENCY, 0)]
FrequencyRange = Annotated[Interval, Between(Dimension.FREQUENCY)]
Coordinate = Annotated[float, Scalar(Dimension.LENGTH, -1e6, 1e6)]
Radius = Annotated[float, Scalar(Dimension.LENGTH, 0, 1e6)]
Distance = Annotated[float, Scalar(Dimension.LENGTH, 0, edges="(]")]
Power = Annotated[float, Scalar(Dimension.POWER, -250, 100)]
PowerOrDensity = Annotated[Quantity, AnyOf((Dimension.POWER,))]
PowerDensity = Annotated[float, Scalar(Dimension.POWER_DENSITY, 0, edges="(]")]
Gain = Annotated[float, Scalar(Dimension.GAIN, -100, 100)]
Decibels = Annotated[float, Scalar(Dimension.DECIBELS)]
Loss = Annotated[float, Scalar(Dimension.DECIBELS, 0)]
Fraction = Annotated[float, Scalar(Dimension.PERCENT, 0, 100, "(]", scale=0.01)]
Angle = Annotated[float, Scalar(Dimension.ANGLE, -360, 360)]
Elevation = Annotated[float, Scalar(Dimension.ANGLE, -90, 90)]
Beamwidth = Annotated[float, Scalar(Dimension.ANGLE, 0.01, 180)]


def uncertainty() -> Any:
    return optional("Measurement uncertainty. A pass closer to its limit than this is marginal.", "1.5 dB")


class Waiver(Model):
    """A finding that the exit code forgives until a date. It stays in every report."""

    rule: Words = required("The id of the rule.", "60ghz.receiver-emissions")
    reason: Words = required("Why the finding is accepted for now.", "Chamber time is booked for March")
    expires: Day = required("The last day on which the waiver holds.", "2027-03-31")
    status: Literal["incomplete", "fail"] | None = optional(
        "Forgive only results of this status. Default: any finding, but under --strict no fail.", "incomplete"
    )
    subject: Words | None = optional(
        "Forgive only the result with this subject, as a report shows it. Default: all.", "(67.5 GHz, inf)"
    )
    mode: Label | None = optional("In a product, forgive only the results of this mode. Default: all.", "11n HT20")


class Answer(Model):
    """Why a warning does not apply. It stays in every report. Nothing answers a doubt that blocks."""

    doubt: Words = required("The code of the doubt.", "duty-missing")
    reason: Words = required("Why the input is right as it stands.", "Gated sweep")
    rule: Words | None = optional("The id of one rule. Default: all.", "60ghz.unwanted-emissions")
    mode: Label | None = optional("In a product, the one mode that it is for. Default: all.", "11n HT20")


class Instrument(Model):
    """A measuring instrument, and its calibration."""

    name: Words = required("What it is.", "Spectrum analyser")
    model: Words | None = optional("Its model.", "SA-67")
    serial_number: Words | None = optional("Its serial number.", "101234")
    calibration_date: Day | None = optional("The day on which it was calibrated.", "2026-04-01")
    calibration_due: Day | None = optional("The last day on which that calibration holds.", "2027-03-31")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.calibration_date and self.calibration_due and self.calibration_due < self.calibration_date:
            cause = Text("this is before the day of the calibration", "有効期限が校正日より前になっています")
            raise InputError(cause, "/calibration_due")
        return self


class Filing(Model):
    """Who tested what, when and with which instruments. Reports carry it."""

    applicant: Words | None = optional("Who applies for the certificate.", "Example Radio Co.")
    maker: Words | None = optional("Who makes the equipment.", "Example Works")
    model: Words | None = optional("The equipment's model or type name.", "AP-60")
    serial_number: Words | None = optional("The serial number of the sample.", "0001")
    laboratory: Words | None = optional("Who tested it, and where.", "Example Laboratory")
    report_number: Words | None = optional("The number of the test report.", "TR-2026-0142")
    certificate_number: Words | None = optional("The number of the certificate.", "000-260001")
    test_date: Annotated[list[date], IsoDates()] | None = optional(
        "The day of the test, or a list of its days.", "2026-10-05"
    )
    conditions: Words | None = optional("Temperature, humidity, supply and the like.", "23 °C, 45 %, DC 12 V")
    instruments: list[Instrument] | None = optional("The instruments used.", [{"name": "Spectrum analyser"}])


class Declaration(Model):
    schema_: str | None = optional(
        "The schema that an editor uses. It is never fetched.", "./transmitter.schema.json", alias="$schema"
    )
    format: Literal[1] = required("The version of the declaration format.", 1)
    name: str = required("What the report calls this declaration.", "AP-60")
    metadata: dict[str, Any] | None = optional("Anything you like. It is not checked.", {"lab": "room 2"})
    filing: Filing | None = optional("Particulars of the test, for the report.", {"applicant": "Example Radio Co."})
    waivers: list[Waiver] | None = optional(
        "Findings that the exit code forgives for a time.",
        [{"rule": "60ghz.exposure", "reason": "Measurement is booked", "expires": "2027-03-31"}],
    )
    answers: list[Answer] | None = optional(
        "Answers to warnings.", [{"doubt": "duty-missing", "reason": "Gated sweep"}]
    )
    example: bool = optional("The values are made up, as in a template. Every pass then warns.", True, False)

    @field_validator("format", mode="before")
    @classmethod
    def _a_number(cls, value: object) -> object:
        return None if isinstance(value, bool) else value  # in Python, True == 1


class Bilingual(Model):
    en: Words
    ja: Words

    @property
    def text(self) -> Text:
        return Text(self.en, self.ja)
