"""Python's values as the YAML that the solver reads. JSON is YAML, and keeps every bit of a number."""
import json
import os
import re
from collections.abc import Mapping
from typing import Any

from .errors import BadInput


def plain(value: Any) -> Any:
    """For what JSON does not know: NumPy's arrays and numbers, paths, ranges and other mappings."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (Mapping, range)):
        return dict(value) if isinstance(value, Mapping) else list(value)
    raise TypeError(f"{value!r} is not a number, a text, a list or a dict")


def yaml_text(value: Any, origin: str) -> str:
    try:
        return json.dumps(value, default=plain, ensure_ascii=False)
    except (TypeError, ValueError) as error:
        raise BadInput(f"{origin}: {error}") from None


def assignment(key: str, value: Any) -> str:
    """As for --set. A word, or a text that opens a list or a map, goes as it is; another is quoted."""
    if not isinstance(key, str) or "=" in key:
        raise BadInput(f"set: {key!r} is not a key such as 'wall.temperature'")
    as_it_is = isinstance(value, str) and re.fullmatch(r"-?\w[\w.+/-]*|[\[{].*", value)
    return f"{key}={value if as_it_is else yaml_text(value, key)}"


def c_text(text: Any) -> bytes:
    if not isinstance(text, (str, bytes, os.PathLike)):
        raise BadInput(f"{text!r} is not the path of a file or a folder")
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise BadInput(f"{text!r} has a null character")
    return encoded
