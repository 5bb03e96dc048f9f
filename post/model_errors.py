"""The known errors of each turbulence model in spiral tubes, which `scripts/validate` measures."""

import json
from pathlib import Path

from .listing import Row

ERRORS_FILE = Path(__file__).with_name("templates") / "model_errors.json"


def known_errors(rows: list[Row]) -> list[str]:
    """A sentence for each model that solved a spiral tube among these cases."""
    errors = json.loads(ERRORS_FILE.read_text())
    models = dict.fromkeys(
        row.entry.turbulence
        for row in rows
        if row.ok and (state := row.record.tube_state) and state.shape.kind == "spiral"
    )

    def span(model: str, column: str) -> str:
        return " to ".join(f"{error:+.0%}".replace("-", "−") for error in errors[model][column])

    return [
        f"In the spiral tubes that Vicente and others measured, {model} is "
        f"{span(model, 'friction_ratio')} from their correlation in f/f₀, "
        f"{span(model, 'nusselt_ratio')} in Nu/Nu₀, and "
        f"{span(model, 'performance_factor')} in heat at equal pumping power."
        for model in models
        if model in errors
    ]
