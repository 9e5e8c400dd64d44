"""The JSON Schema of each file format and each JSON document, made from the types that read and write them."""

import ast
import inspect
from functools import cache
from itertools import pairwise
from typing import Any, get_args

from pydantic import BaseModel, TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from loadcomp.basics import units
from loadcomp.basics.errors import unknown_name
from loadcomp.basics.file_fields import FORMAT, QuantityParser, parse_share
from loadcomp.documents import requests
from loadcomp.documents.answers import FloodDoc, PlanDoc
from loadcomp.documents.assessment import AssessmentDoc
from loadcomp.documents.status import NoWatchDoc, StatusDoc
from loadcomp.documents.survey import SurveyDoc
from loadcomp.documents.trip import ForecastDoc, TripDoc
from loadcomp.loading.condition_file import ConditionFile
from loadcomp.sensors.file import SensorsFile
from loadcomp.service.requests import Asked
from loadcomp.survey.record_file import RecordFile
from loadcomp.trip.file import TripFile
from loadcomp.vessel.schema import VesselFile

FILES = {"vessel": VesselFile, "condition": ConditionFile, "sensors": SensorsFile, "inclining": RecordFile}
FILES["trip"] = TripFile
_ANSWERS = {
    str(request): get_args(vars(request)["__orig_class__"])[0]
    for request in vars(requests).values()
    if isinstance(request, requests.Request)
}
_DOCUMENTS: dict[str, Any] = {
    "check": AssessmentDoc,
    "status": StatusDoc,
    "no-watch": NoWatchDoc,
    "lift": PlanDoc,
    "flood": FloodDoc,
    "incline": SurveyDoc,
    "outlook": TripDoc,
    "forecast": ForecastDoc,
    "request": Asked,
    **{f"answer-{request}": answer for request, answer in _ANSWERS.items()},
}
NAMES = (*FILES, *_DOCUMENTS)

# What a bare number means: in a metric file, and where that differs, in a US one.
_BARE_UNITS = {
    units.LENGTH: "m or ft",
    units.WEIGHT: "t or LT",
    units.VOLUME: "m³ or ft³",
    units.AREA: "m² or ft²",
    units.MOMENT: "t·m or ft·LT",
    units.CURVE_AREA: "m·rad or ft·deg",
    units.ANGLE: "deg",
    units.DURATION: "s",
    units.HOURS: "h",
    units.PER_CENT: "%",
}
_DIMENSIONS = {unit: dimension for dimension, unit in _BARE_UNITS.items()}
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


def schema_of(name: str) -> JsonSchemaValue:
    if name not in NAMES:
        raise unknown_name("schema", name, NAMES)
    generator = _FileSchema if name in FILES else _DocumentSchema
    schema = TypeAdapter((FILES | _DOCUMENTS)[name]).json_schema(schema_generator=generator)
    if name == "request":
        schema["properties"]["request"]["enum"] = list(_ANSWERS)
    return {"$schema": generator.schema_dialect, **schema, "title": f"loadcomp {name}"}


class _DocumentSchema(GenerateJsonSchema):
    """Unknown keys are allowed, since a later release may add some."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


class _FileSchema(_DocumentSchema):
    """A file as it is written, where pydantic would describe it as read: in SI, and with None."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def any_schema(self, schema: core_schema.AnySchema) -> JsonSchemaValue:
        """An amount whose dimension depends on other keys."""
        return {"type": ["number", "string"]}

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        parser: object = schema["function"]["function"]
        if parser is parse_share:
            parser = QuantityParser(units.PER_CENT)
        if isinstance(parser, QuantityParser):
            return {"type": ["number", "string"], "pattern": "[0-9]", "x-unit": _BARE_UNITS[parser.dimension]}
        return super().function_before_schema(schema)

    def generate_inner(self, schema: Any) -> JsonSchemaValue:
        """A quantity's bounds and default are in SI, which a bare number may not be."""
        value = super().generate_inner(schema)
        if dimension := _DIMENSIONS.get(value.get("x-unit", "")):
            is_always_si = dimension.bare_metric == dimension.bare_us == 1
            for key in value.keys() & {*_BOUNDS, *_BOUNDS.values()}:
                if (bound := value.pop(key)) == 0 or is_always_si:
                    value[_BOUNDS.get(key, key)] = bound
            if isinstance(default := value.get("default"), float) and default and not is_always_si:
                value["default"] = f"{default / dimension.bare_metric:g} {value['x-unit'].split()[0]}"
        return value

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        table = super().model_schema(schema)
        model: type = schema["cls"]
        keys, descriptions = table["properties"], _descriptions(model)
        for key, value in keys.items():
            value["description"] = descriptions.get(key, "")
            if value.get("default") in (None, []) or "Default:" in value["description"]:
                value.pop("default", None)
        if "format" in keys:
            keys["format"]["const"] = FORMAT
        order = [key for key in ("format", "id", "name", *descriptions, *keys) if key in keys]
        return table | {"properties": {key: keys[key] for key in order}, "additionalProperties": False}


@cache
def _descriptions(model: type[BaseModel]) -> dict[str, str]:
    """The docstring under each key, its own keys first. Pydantic's own way would parse them at every start."""
    if model is BaseModel:
        return {}
    found = {}
    for statements in pairwise(_class_bodies(inspect.getmodule(model))[model.__name__]):
        match statements:
            case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(value=ast.Constant(value=str(text))):
                found[key] = " ".join(text.split())
    for base in model.__bases__:
        found |= {key: text for key, text in _descriptions(base).items() if key not in found}
    return found


@cache
def _class_bodies(module: Any) -> dict[str, list[ast.stmt]]:
    tree = ast.parse(inspect.getsource(module))
    return {node.name: node.body for node in tree.body if isinstance(node, ast.ClassDef)}
