"""The flow models. A name here ties together the module of that name in each of the rooms."""

from importlib import import_module
from typing import Any, Literal

FLOW_MODELS = ("periodic", "tube", "bundle", "bank", "rating")
"""In the order of planning and of the report's answers: a rating may use the others' cases."""
_ROOMS = {
    "STUDY": "campaign.studies",
    "errors": "post.judging.models",
    "findings": "post.report.models",
}


def part_of(model: str, name: Literal["STUDY", "errors", "findings"]) -> Any:
    return getattr(import_module(f"..{_ROOMS[name]}.{model}", __package__), name)
