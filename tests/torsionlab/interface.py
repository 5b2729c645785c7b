"""Everything that a user's program can depend on, as a set of lines.

`python -m tests.torsionlab.interface` prints them. Run in a release, that gives its file in
tests/fixtures.
"""

import inspect
import json
import shutil
import tempfile
import typing
from pathlib import Path

import pandas as pd
from click.testing import CliRunner
from pydantic import BaseModel

import torsionlab
from dashboards.bench.server import _PAGES, make_app
from fitting.settings import CampaignKeys
from labdata.sheet import Sheet
from torsionlab.cli import main

CAMPAIGN = Path(__file__).parents[1] / "fixtures" / "released"
TORQUE = ["--torque", "300 N*m"]
RUNS = {
    "run": ["run", ".", "--bootstrap", "100", "--rank"],
    "fit": ["fit", ".", "--free", "bearing_factor"],
    "report": ["report", "."],
    "ingest": ["ingest", "."],
    "list": ["list", "."],
    "show": ["show", "."],
    "verify": ["verify", "."],
    "export": ["export", ".", "--format", "csv"],
    "plan": ["plan", "."],
    "predict": ["predict", "I1.toml", *TORQUE],
    "predict all": ["predict", "R1.toml", *TORQUE, "--method", "all"],
    "predict sweep": ["predict", "R1.toml", *TORQUE, "--sweep", "spacing", "--steps", "2"],
    "crack-width": ["crack-width", "S1.toml", "--moment", "50 kN*m"],
    "compare": [
        "compare",
        "pairs.csv",
        "--measured",
        "test",
        "--predicted",
        "theory",
        "--by",
        "series",
    ],
    "inspect": ["inspect", "R1.csv"],
    "log": ["log", "typed.toml"],
    "new": ["new", "N1.toml", "--from", "R1.csv"],
}


def commands():
    for name, command in main.commands.items():
        yield f"command {name}"
        for position, parameter in enumerate(command.params):
            if parameter.param_type_name == "argument":
                earlier = [p.param_type_name for p in command.params[:position]]
                yield f"command {name} argument {earlier.count('argument')}"
                continue
            for flag in parameter.opts + parameter.secondary_opts:
                yield f"command {name} {flag}"
                for choice in getattr(parameter.type, "choices", ()):
                    yield f"command {name} {flag} {choice}"


def functions():
    error = torsionlab.InputError("file", "place", "cause")
    yield from (f"class InputError.{name}" for name in vars(error))
    yield from (f"class InputError is {base.__name__}" for base in type(error).__mro__)
    for name in set(torsionlab.__all__) - {"InputError"}:
        parameters = inspect.signature(getattr(torsionlab, name)).parameters.values()
        for position, each in enumerate(parameters):
            place = position if each.kind is each.POSITIONAL_OR_KEYWORD else each.kind.name
            yield f"function {name} {each.name} at {place}"
            if each.default is not each.empty:
                yield f"function {name} {each.name} at {place} optional"


def routes(folder):
    yield from (f"page {path}" for path in _PAGES)
    for rule in make_app(folder, 8050, None).server.url_map.iter_rules():
        if rule.rule.startswith("/api/"):
            yield from (f"route {method} {rule.rule}" for method in rule.methods)


def keys(path, kind):
    if typing.get_origin(kind) is typing.Literal:
        yield from (f"{path} = {value}" for value in typing.get_args(kind))
    elif isinstance(kind, type) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield f"{path}.{field.alias or name}"
            yield from keys(f"{path}.{field.alias or name}", field.annotation)
    else:
        for inner in typing.get_args(kind):
            yield from keys(path, inner)


def json_keys(path, data):
    for item in data if isinstance(data, list) else [data]:
        for key, value in item.items() if isinstance(item, dict) else ():
            yield f"{path}.{key}"
            yield from json_keys(f"{path}.{key}", value)


def outputs(folder):
    sheet = (folder / "R1.toml").read_text(encoding="utf-8")
    for name, arguments in RUNS.items():
        if name == "log":
            (folder / "typed.toml").write_text(sheet.replace("R1", "typed"), encoding="utf-8")
        given = [
            str(folder / a) if (folder / a).exists() or a.endswith(".toml") else a
            for a in arguments
        ]
        result = CliRunner().invoke(main, [*given, "--json"], input="", catch_exceptions=False)
        yield from json_keys(f"json {name}", json.loads(result.stdout))
    frame = pd.read_csv(folder / "R1.csv", skiprows=3, header=[0, 1]).iloc[:, 1:-1]
    yield from json_keys("json calibrate", torsionlab.calibrate([(folder / "R1.toml", frame)]))


def interface(scratch):
    folder = shutil.copytree(CAMPAIGN, scratch / "campaign")
    sheets = [*keys("key sheet", Sheet), *keys("key campaign", CampaignKeys)]
    return {*commands(), *functions(), *sheets, *outputs(folder), *routes(folder)}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print("\n".join(sorted(interface(Path(scratch)))))
