"""The JSON schema of `export` and of every answer, made from `ruleline.results`."""

from typing import Any

import msgspec

from ruleline import results


def schema() -> dict[str, Any]:
    """It validates an export. A command's answer is under `$defs`, by its class's name."""
    shapes = [getattr(results, name) for name in results.__all__ if name != "Result"]
    _, definitions = msgspec.json.schema_components(
        shapes, ref_template="#/$defs/{name}", schema_hook=lambda _path: {"type": "string"}
    )
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Ruleline export",
        "$ref": "#/$defs/Export",
        "$defs": dict(sorted(definitions.items())),
    }
