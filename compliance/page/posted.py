"""What the page's script posts about the open declaration."""

from typing import Self

from flask import request
from pydantic import BaseModel


class Posted(BaseModel):
    """`text` is the declaration as it stands in the browser, saved or not. A view adds the keys that it needs."""

    file: str
    text: str

    @classmethod
    def read(cls) -> Self:
        return cls.model_validate(request.get_json())
