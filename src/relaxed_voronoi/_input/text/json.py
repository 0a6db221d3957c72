"""JSON, with the place of a fault."""

import json
from typing import Any

from ..._errors import InputError
from ..source import Source


def parse_json(source: Source) -> Any:
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source.at(error.lineno)}: the JSON is broken ({error.msg}). Is the file cut short?"
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{source.name}: the JSON is too deep, or a number too long.") from error
