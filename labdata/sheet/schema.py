"""What all TOML files here share: quantities with units, and errors that name the key."""

import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from labdata.errors import InputError, suggest
from labdata.units import UnitError, read_any, read_quantity
from model.messages import msg


def _quantity(kind: str, positive: bool = False) -> BeforeValidator:
    def read(text: object) -> float:
        value = read_quantity(text, kind)
        if positive and value <= 0:
            raise ValueError(msg('"{}" must be greater than zero', text))
        return value

    return BeforeValidator(read)


def _any_quantity(text: object) -> tuple[float, str]:
    if not isinstance(text, str):
        raise UnitError(msg('{} has no unit; write it in quotes with one, such as "0.01 mm"', text))
    return read_any(text)


def _label(value: object) -> object:
    return str(value).strip() if type(value) in (int, float, str) else value


def listed(value: Any) -> Sequence[Any]:
    """One value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


Length = Annotated[float, _quantity("length")]
Size = Annotated[float, _quantity("length", positive=True)]
Force = Annotated[float, _quantity("force")]
Moment = Annotated[float, _quantity("torque", positive=True)]
SignedMoment = Annotated[float, _quantity("torque")]
Stress = Annotated[float, _quantity("stress", positive=True)]
Angle = Annotated[float, _quantity("angle")]
Time = Annotated[float, _quantity("time")]
TorsionConstant = Annotated[float, _quantity("torsion constant", positive=True)]
Quantity = Annotated[tuple[float, str], BeforeValidator(_any_quantity)]
Label = Annotated[str, BeforeValidator(_label)]


class BadKey(ValueError):
    """A fault that lies in one key below the table being checked."""

    def __init__(self, key: Sequence[str | int], cause: str) -> None:
        super().__init__(cause)
        self.key = tuple(key)


class Keys(BaseModel):
    """A TOML table that allows no unknown key."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        if isinstance(data, dict):
            for key in data:
                if key not in cls.model_fields:
                    raise BadKey([key], msg("unknown key. {}", suggest(key, cls.model_fields)))
        return data


def place(key: Sequence[str | int]) -> str:
    """A key's path as the user would say it, counting from 1: section.bars[2].x."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
    return "".join(parts).lstrip(".")


#: What a word processor or a web page makes of spaces and quotes.
_TYPESET = str.maketrans("\u00a0\u202f“”„«»", '  """""')


def read_toml(text: str, file: str) -> dict[str, Any]:
    """The tables of a TOML text."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text.translate(_TYPESET))
        found = re.search(r"\(at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
        advice = msg('Text and quantities go in straight quotes, as in width = "100 mm".')
        if "\\" in line:
            advice = msg("Write a path with forward slashes, or in single quotes.")
        elif re.search(r"=\s*-?\d+,\d", line):
            advice = msg("A number without quotes takes a decimal point, not a comma.")
        elif "twice" in str(error) or "overwrite" in str(error):
            advice = msg("A key or table may stand only once.")
        cause = msg("not valid TOML: {}", str(error).split(" (at ")[0])
        cause += (msg(" in `{}`", line[:120]) if line else "") + ". " + advice
        raise InputError(file, msg("line {}", found[1]) if found else "", cause) from None


T = TypeVar("T", bound=Keys)


def validate(schema: type[T], data: Any, file: str) -> T:
    """Checked tables, or an error about the first key that is wrong."""
    try:
        return schema.model_validate(data)
    except ValidationError as errors:
        error = errors.errors()[0]
        key, raised = error["loc"], error.get("ctx", {}).get("error")
        if isinstance(raised, BadKey):
            key += raised.key
        if raised is not None:
            cause = str(raised)
        elif error["type"] == "missing":
            cause = msg("this key is missing; add it")
        elif error["type"] == "model_type":
            cause = msg("should be a table of keys, not {!r}", error["input"])
        else:
            cause = error["msg"].replace("Input should", "should").replace("tuple", "list")
            cause += msg(", not {!r}", str(error["input"])[:60])
        raise InputError(file, place(key), cause) from None
