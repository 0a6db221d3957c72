"""GeoJSON, as one document or as one feature in each line."""

import json
import re
from typing import Any

from ..._errors import InputError
from ..records.records import Records
from ..records.request import Layer, Request
from ..records.shapes import shapes_of
from ..records.table import Table, table_of_records
from ..source import Source
from ..text.headers import HeaderTest
from .features import records_of_features, sites_among

_BLANKS = re.compile(r"[\s\x1e]*")
_GEOMETRY = re.compile("(Multi)?(Point|LineString|Polygon)|GeometryCollection")


def read(source: Source, request: Request) -> list[Records]:
    return records_of_features(_features(source), request)


def table(source: Source, is_header: HeaderTest, layer: Layer) -> Table:
    return sites_among(_features(source))


def _features(source: Source) -> Table:
    records: list[dict[str, Any]] = []
    crs = None
    for document in _documents(source):
        kind = document.get("type") if isinstance(document, dict) else None
        if kind == "FeatureCollection" and isinstance(document.get("features"), list):
            features = document["features"]
        elif kind == "Feature":
            features = [document]
        elif _GEOMETRY.fullmatch(str(kind)):
            features = [{"geometry": document}]
        else:
            raise InputError(
                f"{source.name} is JSON, but no GeoJSON. Give a FeatureCollection, or save the "
                "network as GraphML or CSV."
            )
        if isinstance(named := document.get("crs"), dict):
            about = named.get("properties")
            crs = (about.get("name") or about.get("code")) if isinstance(about, dict) else None
        for feature in features:
            records.append(_record(feature, source, len(records)))
    for record, shape in zip(records, shapes_of([r["geometry"] for r in records]), strict=True):
        record["geometry"] = shape
    rows = table_of_records(source.name, records, lambda row: f"{source.name}, feature {row + 1}")
    rows.crs, rows.assumes_degrees = crs, True
    return rows


def _record(feature: Any, source: Source, row: int) -> dict[str, Any]:
    properties = (feature.get("properties") or {}) if isinstance(feature, dict) else None
    if not isinstance(properties, dict):
        raise InputError(f"{source.name}, feature {row + 1}: this is no Feature. Correct it.")
    if "id" in feature:
        properties.setdefault("id", feature["id"])
    properties["geometry"] = feature.get("geometry")
    return properties


def _documents(source: Source) -> list[Any]:
    text, decoder = source.text.decode(), json.JSONDecoder(strict=False)
    documents, at = [], 0
    try:
        while (blanks := _BLANKS.match(text, at)) and blanks.end() < len(text):
            document, at = decoder.raw_decode(text, blanks.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source.at(error.lineno)}, character {error.colno}: the JSON is broken "
            f"({error.msg}). Is the file cut short?"
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{source.name} is no GeoJSON ({error}). Is it the right file?") from error
    return documents
