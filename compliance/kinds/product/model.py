"""The declaration of a product. It and its modes take the keys of a transmitter, which are not listed again here."""

from copy import copy
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import Field, create_model, model_validator
from pydantic.fields import FieldInfo

from compliance import caps
from compliance.base.fields import Declaration, Label, Model, Words, optional, required
from compliance.errors import InputError
from compliance.kinds.transmitter.model import Transmitter
from compliance.text import Text, folded, quoted


def _none_required(fields: dict[str, FieldInfo], nested: bool) -> dict[str, Any]:
    """A key that a transmitter needs may stand on the product or on the mode, and so may each key of an object."""
    relaxed = {}
    for name, field in fields.items():
        annotation: Any = field.annotation
        inner, *_ = get_args(annotation) or [None]
        if nested and isinstance(inner, type) and issubclass(inner, Model):
            own = _none_required(inner.model_fields, nested=False)
            annotation = create_model(f"Shared{inner.__name__}", __base__=Model, __doc__=inner.__doc__, **own) | None
        if field.is_required():
            typed = Annotated[annotation, *field.metadata] if field.metadata else annotation
            relaxed[name] = typed | None, optional(field.description or "", (field.examples or [None])[0])
        else:
            relaxed[name] = annotation, copy(field)
    return relaxed


_OWN = {
    name: each for name, each in Transmitter.model_fields.items() if name not in (*Declaration.model_fields, "kind")
}
if TYPE_CHECKING:

    class _TransmitterKeys(Model): ...

else:
    _TransmitterKeys = create_model("TransmitterKeys", __base__=Model, **_none_required(_OWN, nested=True))


class Mode(_TransmitterKeys):
    """One way of transmitting. Its keys lie over the product's: objects merge by key, and lists replace."""

    name: Label = required("What the report and the laboratory's tables call it.", "11n HT20")
    aliases: list[Label] | None = optional("Its other names in those tables.", ["IEEE 802.11n/HT20"])


class Product(_TransmitterKeys, Declaration):
    """Licence-exempt radio equipment with several modes."""

    kind: Literal["product"] = required("The kind of declaration.", "product")
    modes: Annotated[list[Mode], Field(min_length=1, max_length=caps.MODES)] = required(
        "Every mode that the certificate covers.",
        [{"name": "LE", "channels": [{"frequency": "2402 MHz"}], "power": {"rated": "4 mW"}}],
    )
    other_radios: list[Words] | None = optional(
        "Radios in the same case that this declaration leaves out. Reports list them as not checked.", ["5 GHz Wi-Fi"]
    )
    one_at_a_time: bool = optional(
        "Modes of different categories never transmit together, so their exposure does not add.", True, False
    )

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        owners: dict[str, int] = {}
        for index, mode in enumerate(self.modes):
            for name in (mode.name, *(mode.aliases or ())):
                if owners.setdefault(folded(name), index) != index:
                    cause = Text(
                        "two modes are called {name}", "{name} という名前のモードが 2 つあります", name=quoted(name)
                    )
                    raise InputError(cause, f"/modes/{index}/{'name' if name == mode.name else 'aliases'}")
        return self
