"""What all TOML files here share: quantities with units, and errors that name the key."""

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    model_validator,
)

from labdata.errors import InputError, suggest
from labdata.sheet.toml_text import Written
from labdata.units import UnitError, named, read_any, read_quantity
from model.messages import msg


def _quantity(kind: str, positive: bool = False) -> BeforeValidator:
    def read(text: object) -> float:
        value = read_quantity(text, kind)
        if positive and value <= 0:
            raise ValueError(msg('"{}" must be greater than zero', text))
        return value

    return BeforeValidator(read)


def _per_length(kind: str, example: str) -> BeforeValidator:
    def read(text: object) -> float:
        above, _, below = str(text).rpartition("/")
        try:
            value = read_quantity(above, kind) / read_quantity("1 " + below, "length")
        except UnitError:
            cause = msg('"{}" should be {} per length, such as "{}"', text, named(kind), example)
            raise UnitError(cause) from None
        if value <= 0:
            raise ValueError(msg('"{}" must be greater than zero', text))
        return value

    return BeforeValidator(read)


def _not_negative(value: float) -> float:
    if value < 0:
        raise ValueError(msg("must not be negative"))
    return value


def _any_quantity(text: object) -> tuple[float, str]:
    if not isinstance(text, str):
        raise UnitError(msg('{} has no unit; write it in quotes with one, such as "0.01 mm"', text))
    return read_any(text)


def _label(value: object) -> object:
    return str(value).strip() if type(value) in (int, float, Written, str) else value


def _name(value: object) -> object:
    return value.text if isinstance(value, Written) else _label(value)


def lower(word: object) -> object:
    """A choice among words may be typed in any case."""
    return word.strip().lower() if isinstance(word, str) else word


def listed(value: Any) -> Sequence[Any]:
    """One value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


Length = Annotated[float, _quantity("length")]
Size = Annotated[float, _quantity("length", positive=True)]
Distance = Annotated[Length, AfterValidator(_not_negative)]
Capacity = Annotated[float, _quantity("force", positive=True)]
ForcePerLength = Annotated[float, _per_length("force", "200 N/mm")]
TwistPerLength = Annotated[float, _per_length("angle", "12 mrad/m")]
Force = Annotated[float, _quantity("force")]
Moment = Annotated[float, _quantity("torque", positive=True)]
SignedMoment = Annotated[float, _quantity("torque")]
Stress = Annotated[float, _quantity("stress", positive=True)]
Angle = Annotated[float, _quantity("angle")]
Time = Annotated[float, _quantity("time")]
TorsionConstant = Annotated[float, _quantity("torsion constant", positive=True)]
Quantity = Annotated[tuple[float, str], BeforeValidator(_any_quantity)]
Label = Annotated[str, BeforeValidator(_label)]
#: A label that stays as it was typed, even without quotes: 1.10 is not 1.1.
Name = Annotated[str, BeforeValidator(_name)]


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
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known:
                    raise BadKey([key], msg("unknown key. {}", suggest(key, known)))
        return data


def place(key: Sequence[str | int]) -> str:
    """A key's path as the user would say it, counting from 1: section.bars[2].x."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
    return "".join(parts).lstrip(".")


T = TypeVar("T", bound=Keys)


def _wanted(fault: str, limits: dict[str, Any]) -> str | None:
    """What pydantic asks for, in words that can be translated."""
    limit = next((limits[key] for key in limits if key != "field_type"), "")
    limit = format(limit, "g") if isinstance(limit, float) else limit
    wanted: dict[str | tuple[str, ...], str] = {
        "literal": msg("should be one of {}", str(limit).replace(" or ", ", ")),
        "greater_than_equal": msg("should be {} or more", limit),
        "greater_than": msg("should be greater than {}", limit),
        "less_than_equal": msg("should be {} or less", limit),
        "less_than": msg("should be less than {}", limit),
        "too_long": msg("should have at most {} entries", limit),
        "too_short": msg("should have at least {} entries", limit),
        "string_too_long": msg("should have at most {} characters", limit),
        "string_too_short": msg("should be some text"),
        "string": msg("should be text in quotes"),
        "bool": msg("should be true or false"),
        "int": msg("should be a whole number"),
        ("float", "finite"): msg("should be a number"),
        ("tuple", "list"): msg("should be a list"),
        "dict": msg("should be a table of keys"),
    }
    return next((words for start, words in wanted.items() if fault.startswith(start)), None)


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
            cause = _wanted(error["type"], error.get("ctx", {})) or error["msg"]
            cause += msg(", not {!r}", str(error["input"])[:60])
        raise InputError(file, place(key), cause) from None
