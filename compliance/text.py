"""Sentences that exist in English and Japanese, so that neither can be forgotten."""

import unicodedata
from collections.abc import Iterable
from typing import Literal

Language = Literal["en", "ja"]
LANGUAGES: tuple[Language, ...] = ("en", "ja")


class Text:
    """A `str.format` template in both languages. Users' text enters as a value, never as a template."""

    __slots__ = ("en", "ja", "values")

    def __init__(self, en: str, ja: str, /, **values: object) -> None:
        self.en = en
        self.ja = ja
        self.values = values

    def render(self, language: Language) -> str:
        if language == "en":
            return self.en.format_map(self.values) if self.values else self.en
        values = {key: value.render("ja") if isinstance(value, Text) else value for key, value in self.values.items()}
        return self.ja.format_map(values) if values else self.ja

    def __str__(self) -> str:
        return self.en.format_map(self.values) if self.values else self.en

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"


class Subject(Text):
    """What a result is about, in words. Its `key` stays the same when the words change.

    `part` is the noun and index of the channel, antenna or wall that it belongs to. Where a rule is applied to each
    antenna, say, the key begins with the antenna's; `own_key` is the rest of it. `channel` and `voltage`, in Hz and
    volts, say under which conditions it was measured. `former` is the name that stored waivers may know it by.
    A subject that `is_assumed` was not measured, and takes its value from another.
    """

    __slots__ = ("channel", "former", "is_assumed", "key", "own_key", "part", "voltage")

    def __init__(
        self,
        words: Text,
        key: str,
        part: tuple[str, int] | None = None,
        own_key: str | None = None,
        channel: float | None = None,
        voltage: float | None = None,
        former: Text | None = None,
        is_assumed: bool = False,
    ) -> None:
        super().__init__(words.render("en"), words.render("ja"))
        self.key = key
        self.own_key = key if own_key is None else own_key
        self.part = part
        self.channel = channel
        self.voltage = voltage
        self.former = former
        self.is_assumed = is_assumed

    @property
    def noun(self) -> str:
        return self.part[0] if self.part else ""


def verbatim(words: str) -> Text:
    """Words that read the same in both languages: a name, a path, a number."""
    return Text(words, words)


def joined(items: Iterable[Text | str], en: str = ", ", ja: str = "、") -> Text:
    texts = [item if isinstance(item, Text) else verbatim(item) for item in items]
    return Text(en.join(t.render("en") for t in texts), ja.join(t.render("ja") for t in texts))


def sentences(items: Iterable[Text]) -> Text:
    return joined(items, "; ", "。")


def counted(number: int, noun: str) -> Text:
    """`1 port` or `2 ports`. In Japanese it is the number alone, as the sentence holds the noun and its counter."""
    return Text(f"{number} {noun}{'' if number == 1 else 's'}", str(number))


def quoted(words: str) -> str:
    """Users' words inside a message, cut short if they are long."""
    return f'"{words}"' if len(words) <= 60 else f'"{words[:57]}..."'


def folded(words: str) -> str:
    """Words without the differences that typing brings: width, case and outer spaces."""
    return unicodedata.normalize("NFKC", words).strip().casefold()


def suggestion(word: str, known: Iterable[str]) -> Text:
    """A tail for a message: the known word nearest to `word`, or else all of them."""
    from difflib import get_close_matches

    choices = list(known)
    if nearest := get_close_matches(folded(word[:100]), choices, n=1):
        return Text("did you mean {word}?", "{word} の誤りではありませんか", word=quoted(nearest[0]))
    return Text("use one of: {words}", "次のいずれかを指定してください: {words}", words=", ".join(choices))
