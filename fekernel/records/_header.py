"""The time step and the units that lines of free text state."""

import re

from fekernel._base._plain_text import NUMBER, to_number
from fekernel.errors import RecordError
from fekernel.records._record import PER_SECOND_SQUARED, unit_named
from fekernel.records._text import MAX_LINE

# A number, which may have a decimal comma or be 1/200, and is not the start of a formula or of a time of day.
_VALUE = (
    rf"(?P<inverse>1(?:\.0*)?\s*/\s*)?(?P<value>\d+,\d+(?:e[-+]?\d+)?|{NUMBER})"
    r"(?![\d.]\d|\d|[,:]\d|[ed][-+]?\d|\s*[*x^])"
)
_UNIT_AFTER = r"\s*[(\[]?(?P<after>(?!(?-i:Ms|US)\b)[a-z\u03bc]*)"  # Ms is a magnitude
_NO_RANGE = r"(?!\s*(?:-|to)\s*\d)"
_DEFINITE_STEP = re.compile(
    rf"(?:\bdt|time\s*step)\s*(?:[(\[](?P<before>m?s\w*)[)\]])?\s*[=:]\s*{_VALUE}(?!\s*/){_UNIT_AFTER}", re.IGNORECASE
)
_STEP_LABELS = (
    r"dt|delta[\s_]*t|\u0394t|time[\s_]*(?:step|increment|interval)|step[\s_]*size"
    r"|sampl(?:e|ing)[\s_]*(?:interval|period|step|spacing|time)|(?:equally\s+)?spaced\s+at(?:\s+intervals)?"
    r"|intervalo\s+de\s+(?:muestreo|tiempo)|paso\s+de\s+tiempo|pas\s+de\s+temps|zeitschritt"
)
_RATE_LABELS = (
    r"sampl(?:e|ing)[\s_]*(?:rate|freq(?:uency|\.)?)|samples\s*(?:per\s+|/)s(?:ec(?:ond)?)?|sps|fs(?=.*hz)"
    r"|(?:vel\.|velocidad|frecuencia)\s+de\s+muestreo|abtastrate"
)
# What may stand between a label and its value: the channels, as in ", C1-C6", a unit, and a sign or a word.
_LINK = (
    r"(?:,\s*C\d+-C\d+)?(?:[\s_]*[(\[](?P<before>[^)\]]{1,20})[)\]]|(?:_|\s+in\s+)(?P<suffix>[a-z]{1,12}))?"
    r"(?:[\s\"]*[=:,;\s]|\s+(?:of|is)\s)[\s\"/]*"
)
_LABELLED = re.compile(
    rf"(?<![a-z])(?:(?P<rate>{_RATE_LABELS})|{_STEP_LABELS}){_LINK}{_VALUE}{_NO_RANGE}{_UNIT_AFTER}", re.IGNORECASE
)
_TRAILING = re.compile(
    rf"(?<![\w.,]){_VALUE}\s*(?:(?P<rate>sps\b|(?:samples|pts|points)\s*(?:per\s+|/)s(?:ec(?:ond)?)?\b)"
    r"|(?P<after>m?s(?:ec(?:ond)?s?)?)\.?\s+(?:intervals?|time\s*steps?)\b)",
    re.IGNORECASE,
)
_OF_EARLIER_DATA = re.compile(r"\b(original|raw|before)\b", re.IGNORECASE)

_UNIT = rf"(gals?|g's|g|(?:[cm]?m|in|ft){PER_SECOND_SQUARED})"
_ENDS = r"(?![\w/*]|\.\w|\s*[/*])"
# Only where the unit stands alone, so that neither "10^-3 g" nor a station "KOBE_G" is taken for it.
_UNITS = re.compile(
    rf"[(\[]\s*{_UNIT}\s*[)\]]|(?:\bunits?(?:\s+of\s|\s*[:=])\s*|\bacc[a-z]*[\s_]+(?:in\s+)?){_UNIT}{_ENDS}",
    re.IGNORECASE,
)
_UNITS_LABEL = re.compile(
    r"(?:^\W*|[,;]\s*|\s\s)(?:(?:amplitude|data|acc[a-z]*\.?|output)[\s_]*)?(?:units?|unidad(?:es)?|unit\u00e9s?|einheit)"
    r"(?:\s+(?:of\s+(?:the\s+)?(?:data|acc[a-z]*)|de\s+los\s+datos))?[\s\"]*[:=,;\t][\s\"(\[]*(.*)",
    re.IGNORECASE,
)
_VALUES_ARE_IN = re.compile(
    r"\b(?:data|values|acc[a-z]*|units)\s+"
    rf"(?:(?:are|is)\s+(?:given\s+)?(?:in\s+)?|in\s+){_UNIT}{_ENDS}",
    re.IGNORECASE,
)
_OF_A_PEAK = re.compile(r"\b(peak|max(imum)?|pga|threshold|trigger)\b", re.IGNORECASE)
_SECONDS_AND = r"(?:s(?:ec(?:ond)?s?)?(?:\s*[,;]\s*|\s+and\s+))?"  # as in "Units: s, g"
_SCALED = re.compile(
    r"(mg|mgal|milli-?g|%\s*g|[u\u03bcn](g|m/\S*)|counts?|10\s*[\^*].*|g\s*/\s*10+)(?!\w)", re.IGNORECASE
)
_NOT_ACCELERATION = re.compile(r"([cm]?m|in|ft)(/s(ec)?)?[\s\"),;\].]*", re.IGNORECASE)


def stated_steps(header: list[str]) -> tuple[float | None, list[float]]:
    """The step of a line such as "dt = 0.01", and the steps that follow from other lines, such as a sampling rate."""
    definite = next(filter(None, map(_DEFINITE_STEP.search, header)), None)
    others = []
    for line in header:
        if _OF_EARLIER_DATA.search(line):
            continue
        for match in (*_LABELLED.finditer(line), *_TRAILING.finditer(line)):
            further = re.match(rf"(?:/{NUMBER})*", line[match.end("value") :])  # one for each channel
            words = [match["value"], *(further[0].split("/")[1:] if further else [])]
            others += [step for word in words if 0 < (step := _step(match, word)) < 1]
    return (_step(definite, definite["value"]) if definite else None), others


def _step(match: re.Match[str], word: str) -> float:
    """In seconds."""
    parts = match.groupdict()
    unit = (parts.get("before") or parts.get("suffix") or parts["after"] or "").lower().strip()
    value = to_number(word.replace(",", ".")) or 0.0
    if value and parts["inverse"]:
        value = 1 / value
    if unit.startswith(("ms", "milli")):
        return value / 1e3
    if re.fullmatch(r"[u\u03bc]s(ec)?|micro.*", unit):
        return value / 1e6
    if value and parts.get("rate") and not re.fullmatch(r"s|secs?|seconds?", unit):
        return 1 / (1000 * value if unit == "khz" else value)
    return value


def units_in(text: str) -> str | None:
    """The unit of acceleration that a header names, if it names just one."""
    found = {unit_named(bracketed or named) for bracketed, named in _UNITS.findall(text[: MAX_LINE * 100])}
    return found.pop() if len(found) == 1 else None


def units_of_heading(heading: str) -> str | None:
    """As in "acc (g)", "a_gal" or "NS m/s2", or in a row of units under the row of names."""
    if units := units_in(heading):
        return units
    bare = re.fullmatch(
        rf"(?:(?:a|ag|a[xyz]|ns|ew|ud)[\s_]+(?:in\s+)?(?=..)|a[xyz]?\s+)?{_UNIT}", heading, re.IGNORECASE
    )
    return unit_named(bare[1]) if bare and heading != "G" else None


def _about_values(header: list[str]) -> list[str]:
    """Each line, up to any mention of a peak, whose unit may be another."""
    return [_OF_A_PEAK.split(line[:MAX_LINE])[0] for line in header]


def _labelled(header: list[str]) -> list[str]:
    return [match[1] for line in _about_values(header) if (match := _UNITS_LABEL.search(line))]


def labelled_units(header: list[str]) -> str | None:
    """The unit that is said to be the unit of the values. It outranks the unit of a peak or of a threshold."""
    matches = [re.match(_SECONDS_AND + _UNIT + _ENDS, text, re.IGNORECASE) for text in _labelled(header)]
    matches += [_VALUES_ARE_IN.search(line) for line in _about_values(header)]
    found = {unit_named(match[1]) for match in matches if match}
    return found.pop() if len(found) == 1 else None


def check_stated_units(header: list[str], given: str | None) -> bool:
    """False if the header states units such as mg, which a Record does not have."""
    for text in _labelled(header):
        if "/" in text and _NOT_ACCELERATION.fullmatch(text):
            raise RecordError(f"its units are {text!r}, so it is not a record of acceleration")
        if scaled := _SCALED.match(text):
            if given:
                raise RecordError(
                    f"it is in {scaled[0]}, not in {given}; read it without units, and scale it in a Record"
                )
            return False
    return True
