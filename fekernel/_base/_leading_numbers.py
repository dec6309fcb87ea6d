"""Numbers above the values of a record that are not values: the count, time step, duration, or a scale."""

import math
from itertools import chain, islice
from typing import NamedTuple

MOST = 4  # numbers above the values
FEWEST = 20  # values below them; a shorter list gives no evidence
USUAL_RATES = (  # in samples a second
    *(20, 25, 40, 50, 60, 64, 80, 100, 120, 125, 128, 150, 160, 200, 250, 256, 300, 400, 500, 512, 800),
    *(1000, 1024, 2000, 2048, 2500, 4000, 5000, 10000),
)
GRAVITIES = 9.81, 981, 9810, 386.1, 32.2  # in m, cm, mm, in and ft
COUNT, STEP, SCALE, GRAVITY, DURATION = "the count", "the time step", "a scale", "gravity", "the duration"


class LeadingNumbers(NamedTuple):
    rows: int = 0  # that are understood, and hold no values
    step: float | None = None
    finding: str = ""  # for a message. With no rows, and unless `is_unknown`, it is only a suspicion
    is_unknown: bool = False  # whether there are numbers that are not values, but whose meaning is not known
    gravity: float | None = None  # if it is among the rows that are understood


class _Split(NamedTuple):
    """A guess at where the values begin."""

    rows: int
    lead: list[float]
    following: list[float]  # the first of the values
    counts: set[float]  # of the values, of their rows, and of their pairs
    is_in_columns: bool  # whether the first row has the shape of a row of several columns, such as "0.01 1"

    def stands_out(self, value: float, times: float, among: int = 10) -> bool:
        return abs(value) > times * max(map(abs, self.following[:among]))

    @property
    def oscillates(self) -> bool:
        return len(set(self.following)) > 10 and min(self.following) < 0 < max(self.following)

    @property
    def has_many_digits(self) -> bool:
        """Then it is not by chance that a number is round."""
        nonzero = [value for value in self.following if value]
        return sum(round(value, 4) != value for value in nonzero) > len(nonzero) / 2


def leading_numbers(rows: list[list[float]], first_word: str, line: int, dt: float | None) -> LeadingNumbers:
    """A large first value is no evidence by itself. The numbers must also fit the file, or each other.

    Args:
        rows: The numbers of each line that has any.
        first_word: The first number as it is written.
        line: Where it is written.
        dt: The time step that the user gave.
    """
    splits = _splits(rows)
    for split in reversed(splits):
        roles = [_role(value, split, dt) for value in split.lead]
        if _is_understood(split, roles, dt):
            found = dict(zip(roles, split.lead, strict=True))
            finding = f"line {line} begins with " + ", ".join(f"{value:g} ({role})" for role, value in found.items())
            if found.keys() == {SCALE, STEP} and not (split.has_many_digits or first_word.isdigit()):
                return LeadingNumbers(finding=finding + ", or so it seems")  # "1.00" and "0.01" may be values
            return LeadingNumbers(split.rows, found.get(STEP), finding, gravity=found.get(GRAVITY))
    for split in splits:
        if _has_step_beside_unknown(split, dt):
            numbers = ", ".join(f"{value:g}" for value in split.lead)
            finding = f"line {line} begins with {numbers}, which look like a time step and a scale or a wrong count"
            return LeadingNumbers(finding=finding, is_unknown=True)
    if splits and len(splits[0].lead) == 1 and (role := _suspected_role(splits[0], first_word, dt)):
        return LeadingNumbers(finding=f"line {line} has {first_word}, which looks like {role}")
    return LeadingNumbers()


def _splits(rows: list[list[float]]) -> list[_Split]:
    total = sum(map(len, rows))
    splits = []
    for count in range(1, MOST + 1):
        lead = list(chain.from_iterable(rows[:count]))
        left = total - len(lead)
        if len(lead) > MOST or left < FEWEST:
            break
        following = list(islice(chain.from_iterable(rows[count:]), 5000))
        counts: set[float] = {left, len(rows) - count}
        if len(rows[count]) > 1:
            counts.add(left / 2)
        splits.append(_Split(count, lead, following, counts, len(rows[0]) == len(rows[count]) > 1))
    return splits


def _is_given(value: float, dt: float | None) -> bool:
    return dt is not None and dt < 1 and math.isclose(value, dt, rel_tol=1e-6)


def _is_step(value: float, dt: float | None) -> bool:
    return _is_given(value, dt) or any(math.isclose(value * rate, 1, rel_tol=4e-4) for rate in USUAL_RATES)


def _role(value: float, split: _Split, dt: float | None) -> str:
    if value > 10 and value.is_integer() and value in split.counts:
        return COUNT
    if _is_step(value, dt):
        return STEP
    if value == 1:
        return SCALE
    steps = [each for each in split.lead if _is_step(each, dt)]
    if any(abs(value - step * count) < 1.01 * step for step in steps for count in split.counts):
        return DURATION
    if any(math.isclose(value, each, rel_tol=1.5e-3) for each in GRAVITIES):
        return GRAVITY
    return ""


def _is_understood(split: _Split, roles: list[str], dt: float | None) -> bool:
    if "" in roles or len(set(roles)) < len(roles):
        return False
    found = dict(zip(roles, split.lead, strict=True))
    step = found.get(STEP)
    if count := found.get(COUNT):
        are_whole = all(value.is_integer() for value in split.following)  # as the counts of an instrument are
        return split.stands_out(count, 3) or not (are_whole or split.is_in_columns)
    if step is None or split.is_in_columns or not split.oscillates:
        return False
    if GRAVITY in found and not split.stands_out(found[GRAVITY], 3):
        return False
    if len(found) == 1:
        return _is_given(step, dt) and split.stands_out(step, 3, among=3)
    if roles[-1] != STEP and not (split.stands_out(split.lead[-1], 3) and split.has_many_digits):
        return False
    return split.stands_out(max(split.lead), 3) or split.has_many_digits or _is_given(step, dt)


def _has_step_beside_unknown(split: _Split, dt: float | None) -> bool:
    others = [value for value in split.lead if not _is_step(value, dt)]
    if split.is_in_columns or not split.oscillates or not others or len(others) != len(split.lead) - 1:
        return False
    if not all(value >= 1 and split.stands_out(value, 10) for value in others):
        return False
    return split.has_many_digits or all(value > FEWEST and value.is_integer() for value in others)


def _suspected_role(split: _Split, word: str, dt: float | None) -> str:
    """Of a single number that may also be a value."""
    value = split.lead[0]
    if not (split.oscillates and split.stands_out(value, 10)):
        return ""
    if word.isdigit() and sum(each.is_integer() for each in split.following if each) < len(split.following) / 100:
        return "a scale or a title"
    if _is_step(value, dt) and split.has_many_digits:
        return "a time step"
    return ""
