"""One zip of a campaign's files, described by a Frictionless Data Package (datapackage.json)."""

import csv
import io
import json
import re
import zipfile
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from labdata.files import disk
from labdata.files.spreadsheet import guarded
from labdata.store.parquet import read_rows

DESCRIPTOR = "datapackage.json"
#: The unit that each ending of a stored column's name stands for.
UNITS = {"mm": "mm", "rad": "rad", "N": "N", "Nmm": "N*mm"}
_MEANINGS = {
    "test_id": "The test's id",
    "revision": "The revision of the test in the store",
    "simulated": "Whether the data are simulated",
    "point": "The reading's number, from 0",
    "stage": "The load stage, as the lab named it",
    "first_loading": "Whether the point lies on the first loading",
    "service": "Whether the point lies in the service range",
    "base": "The gauge base",
    "length_mm": "The length of the gauge base",
    "twist_rad": "The twist over the whole gauge base",
    "slip_mm": "The movement of a crack's faces along one another",
    "reading": "The corrected reading, in the numbers of the lab's file",
    "value": "The estimate: a plain number, or rad for the angle",
    "line": "The line of the lab's file",
}
_MEDIA = {
    "csv": "text/csv",
    "html": "text/html",
    "jpeg": "image/jpeg",
    "jpg": "image/jpeg",
    "json": "application/json",
    "parquet": "application/vnd.apache.parquet",
    "pdf": "application/pdf",
    "png": "image/png",
    "svg": "image/svg+xml",
    "toml": "application/toml",
    "txt": "text/plain",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_COMPRESSED = ("jpg", "jpeg", "png", "xlsx", "ods", "zip", "gz")


def _field(column: pa.Field, raw: bool) -> dict[str, str]:
    kinds = {"double": "number", "int64": "integer", "bool": "boolean"}
    field = {"name": column.name, "type": kinds.get(str(column.type), "string")}
    if raw and (own := re.search(r" \[(.+)\]'*$", column.name)):
        field["unit"] = own[1]
    elif not raw and (unit := UNITS.get(column.name.rpartition("_")[2])):
        field["unit"] = unit
    if (meaning := _MEANINGS.get(column.name)) and (not raw or column.name == "line"):
        field["description"] = meaning
    return field


def _schema(schema: pa.Schema, raw: bool = False) -> dict[str, Any]:
    return {"type": "table", "schema": {"fields": [_field(column, raw) for column in schema]}}


def gathered(folders: Iterable[Path], file: str, leave: Iterable[str] = ()) -> pa.Table | None:
    """The rows of one file of each of the store's folders, one below the other."""
    tables = [read_rows(folder / file) for folder in folders if (folder / file).is_file()]
    if not tables:
        return None
    table = pa.concat_tables(tables, promote_options="default")
    return table.select([name for name in table.column_names if name not in leave])


def _as_csv(table: pa.Table) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(table.column_names)
    for row in zip(*(column.to_pylist() for column in table.columns), strict=True):
        writer.writerow([guarded(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to show Cyrillic


def _slug(text: str, taken: set[str]) -> str:
    """A name as the standard allows it: lower-case Latin letters, digits and a few marks."""
    name = re.sub(r"[^a-z0-9._]+", "-", text.lower()).strip("-.")
    if name in taken or not name or not text.isascii():
        name = disk.safe_name(text).lower()
    taken.add(name)
    return name


def write_package(
    target: Path,
    about: Mapping[str, Any],
    files: Mapping[str, Path],
    tables: Mapping[str, pa.Table],
    store: str,
) -> None:
    """Zip files and tables, each under its path. `store` is the path of the store among them."""
    resources, names = [], set[str]()
    with (
        disk.replacing(target) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        for path, content in {**tables, **files}.items():
            kind = PurePosixPath(path).suffix.lower().lstrip(".")
            resource: dict[str, Any] = {"name": _slug(path, names), "path": path, "type": "file"}
            resource |= {"format": kind, "mediatype": _MEDIA[kind]} if kind in _MEDIA else {}
            if isinstance(content, Path):
                archive.write(content, path, zipfile.ZIP_STORED if kind in _COMPRESSED else None)
                if kind == "parquet" and path.startswith(f"{store}/"):
                    resource |= _schema(pq.read_schema(content), content.name.startswith("raw-"))
            else:
                archive.writestr(path, _as_csv(content))
                resource |= {"encoding": "utf-8-sig", **_schema(content.schema)}
            # The Frictionless validator cannot hash a Parquet table. The store has its own sums.
            if kind != "parquet" or "schema" not in resource:
                with archive.open(path) as packed:
                    resource["hash"] = f"sha256:{disk.digest(packed)}"
                resource["bytes"] = archive.getinfo(path).file_size
            resources.append(resource)
        created = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        package = {"name": _slug(about["title"], set()), **about, "created": created}
        text = json.dumps(package | {"resources": resources}, indent=1, ensure_ascii=False)
        archive.writestr(DESCRIPTOR, text)
