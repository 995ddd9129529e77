"""The words by which a heading names a quantity that is neither a level nor a correction.

The readers of traces and of corrections share them. They are patterns for the result of `words_of`.

>>> [bool(NEITHER.search(words_of(name))) for name in ("ReturnLoss", "S21(s)", "Phase-stable cable")]
[True, True, False]
"""

import re

S_PARAMETER = re.compile(r"(?<![a-z0-9])s(?:dd)? ?[(\[]?([1-9])[, ]?([1-9])(?![0-9])[)\]]?")
REAL = re.compile(r"\bre(?:al)?\b|実数?部")
IMAGINARY = re.compile(r"\bim(?:ag(?:inary)?)?\b|虚数?部")
REFLECTION = re.compile(
    r"return ?loss|reflection ?(?:loss|coef[a-z]*)|v?swr|反射(?:損失?|減衰量?|係数)|リターンロス|定在波比?"
)
PHASE = re.compile(
    r"phase(?![ -](?:stab|match))|[(\[](?:deg[a-z]*|rad|°|度)[)\]]|(?<![0-9] )\bdeg(?:rees?)?\b(?! ?c)"
    r"|(?<=s[1-4]{2} )deg\b|^°$|位相(?!安定)"
)
UNCERTAINTY = re.compile(r"uncert[a-z]*|不確(?:かさ)?")
_DELAY = re.compile(r"group ?delay|[(\[](?:[munpμ]?s|sec)[)\]]|群遅延")
NEITHER = re.compile("|".join(each.pattern for each in (REFLECTION, PHASE, UNCERTAINTY, _DELAY)))


def words_of(heading: str) -> str:
    """In lower case, with an S-parameter apart from its format: `reTrc1_S21` and `S21Deg` each have several words."""
    words = heading.lower().replace("_", " ")
    words = re.sub(r"\b(re|im|db|mag|ang)(?=trc[0-9]|s[1-4]{2})", r"\1 ", words)
    return re.sub(r"(?<=\bs[1-4]{2})(?=[a-z])", " ", words)
