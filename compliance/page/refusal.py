"""A request that the page cannot carry out."""

from compliance.text import Text


class RefusalError(Exception):
    """The person sees `text`. `status` is the HTTP status."""

    def __init__(self, text: Text, status: int = 400) -> None:
        super().__init__(str(text))
        self.text = text
        self.status = status
