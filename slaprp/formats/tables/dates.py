"""Dates and times of day, in any usual spelling."""

import re
from datetime import UTC, datetime, timedelta
from functools import lru_cache

from dateutil import parser

DATE_ORDERS = ("dmy", "mdy", "ymd")
NUMERIC = re.compile(r"(?<![\d:])(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})(?![\d:])\.?")
CLOCK = re.compile(r"(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s*([ap])\.?m\b\.?)?", re.I)
UNIX_EPOCH, EXCEL_EPOCH = datetime(1970, 1, 1, tzinfo=UTC), datetime(1899, 12, 30, tzinfo=UTC)
NO_DAY = datetime(1, 1, 1)

# In English, German, French, Spanish and Dutch.
MONTH_NAMES = (
    "jan january januar jän janv janvier ene enero januari",
    "feb february februar févr février febrero februari",
    "mar march mär märz mrz mars marzo mrt maart",
    "apr april avr avril abr abril",
    "may mai mayo mei",
    "jun june juni juin junio",
    "jul july juli juil juillet julio",
    "aug august août ago agosto augustus",
    "sep sept september septembre septiembre",
    "oct october okt oktober octobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember déc décembre dic diciembre",
)


class _DateWords(parser.parserinfo):
    MONTHS = [tuple(names.split()) for names in MONTH_NAMES]  # noqa: RUF012
    JUMP = [*parser.parserinfo.JUMP, "de", "um", "uhr", "à"]  # noqa: RUF012


_PARSER = parser.parser(_DateWords())


def parse(text: str, date_order: str) -> datetime:
    """The moment, in UTC unless the text names a zone. Raises `ValueError` if it is no date."""
    try:
        moment = _parse_any(text, date_order)
    except ArithmeticError:
        raise ValueError(text) from None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


@lru_cache(100_000)
def time_of_day(text: str) -> timedelta:
    """The time since midnight. Raises `ValueError` if the text is no time of day."""
    if not text:
        return timedelta()
    text = re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", text)
    text = text if ":" in text else re.sub(r"(?<=\d)\.(?=\d)", ":", text)
    if not (clock := CLOCK.match(text)):
        return datetime.combine(NO_DAY, _parse_words(text, False).time()) - NO_DAY
    hour, minute, second = int(clock[1]), int(clock[2]), float((clock[3] or "0").replace(",", "."))
    if hour > 24 or minute > 59 or second >= 61:
        raise ValueError(text)
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4].lower() == "p")
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _parse_any(text: str, date_order: str) -> datetime:
    if len(text) > 80:
        raise ValueError(text)
    if text[8:] == ".0":  # 20260302 that was stored as a float
        text = text[:8]
    if text[:4].isdigit() and (len(text) == 8 or not text.isdigit()):
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    first, _, rest = text.partition(" ")
    if midnight := _numeric_day(first, date_order):  # the usual case; both parts are cached
        return midnight + time_of_day(rest.strip(" ,"))
    if numeric := NUMERIC.search(text):
        rest = f"{text[: numeric.start()]} {text[numeric.end() :].removeprefix('T')}".strip(" ,")
        return _midnight(numeric, date_order) + time_of_day(rest)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return EXCEL_EPOCH + timedelta(float(text.replace(",", ".")))
    if re.fullmatch(r"\d{9,10}([.,]\d+)?|\d{13}", text):
        unit = 1_000 if re.fullmatch(r"\d{13}", text) else 1
        return UNIX_EPOCH + timedelta(seconds=float(text.replace(",", ".")) / unit)
    if re.fullmatch(r"\d{14}", text):
        return datetime.fromisoformat(f"{text[:8]}T{text[8:]}")
    # Days repeat, and dateutil is slow. So it gets the text without its time of day.
    clock = CLOCK.search(text)
    day = text.replace(clock[0], " 00:00 ", 1) if clock else text
    written = _parse_words(day, date_order == "dmy" and not text[:4].isdigit())
    if written.year == NO_DAY.year:
        raise ValueError(text)
    return written + time_of_day(clock[0] if clock else "")


@lru_cache(10_000)
def _numeric_day(text: str, date_order: str) -> datetime | None:
    numeric = NUMERIC.fullmatch(text)
    return _midnight(numeric, date_order) if numeric else None


def _midnight(numeric: re.Match[str], date_order: str) -> datetime:
    date_order = "ymd" if len(numeric[1]) == 4 else date_order
    part = dict(zip(date_order, map(int, numeric.group(1, 3, 4)), strict=True))
    year = part["y"] if part["y"] > 99 else 1970 + (part["y"] + 30) % 100
    return datetime(year, part["m"], part["d"], tzinfo=UTC)


@lru_cache(10_000)
def _parse_words(text: str, day_first: bool) -> datetime:
    return _PARSER.parse(text, default=NO_DAY, ignoretz=True, dayfirst=day_first)
