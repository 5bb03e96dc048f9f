"""The config's `tubes`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import MISSING, Field, fields, replace
from typing import Annotated, Any, ClassVar, Self

from pydantic import create_model, model_validator

from ...geometry.shapes import SHAPES
from ...geometry.shapes.form import Form, ShapeError, mm
from ...geometry.tube import Tube
from ...physics.exchanger.duct import Duct, Fins
from ..reading.problems import Refusal
from ..reading.values import Conductivity, Length, Section, plain_number, whole_number

STAINLESS_STEEL = 15.5


@contextmanager
def blaming(section: str) -> Iterator[None]:
    """Refuses a shape that cannot be made, by its key within this section."""
    try:
        yield
    except ShapeError as error:
        raise Refusal(f"{section}.{error.key}", str(error)) from error


def _section_of(form: type[Form]) -> Any:
    """A shape's keys, from its fields."""

    def key(size: Field[Any]) -> tuple[Any, Any]:
        kind: Any = Length
        if within := size.metadata.get("within"):
            kind = Annotated[float, (whole_number if size.type is int else plain_number)(*within)]
        default = ... if size.default is MISSING else size.default
        return kind | None if default is None else kind, default

    keys: dict[str, Any] = {size.name: key(size) for size in fields(form)}
    return create_model(form.__name__, __base__=Section, **keys)


_SHAPES: dict[str, Any] = {key: (_section_of(form) | None, None) for key, form in SHAPES.items()}


class FinsSection(Section):
    diameter: Length
    thickness: Length
    pitch: Length
    conductivity: Conductivity


class TubeSection(create_model("Shapes", __base__=Section, **_SHAPES)):  # type: ignore[misc]
    advice: ClassVar[dict[str, str]] = {
        r"(inner|inside|internal)_?(dia\w*|d)|i_?d|d_?i(n|nner)?|bore(_diameter)?": (
            "a tube is given by its outside: add twice the `wall` to this bore, and give the sum "
            "as `outer_diameter`"
        ),
        r"(tube_|nominal_)?dia(meter)?|d": (
            "give `outer_diameter`, which is the bore and twice the `wall`"
        ),
        r"(outside|external)_diameter|o_?d": "did you mean 'outer_diameter'?",
        r"(wall_)?thickness": "did you mean 'wall'?",
    }

    outer_diameter: Length
    wall: Length
    conductivity: Conductivity | None = None
    fins: FinsSection | None = None

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        if not self.geometry().plain and self.fins:
            raise Refusal("fins", "go only on a plain round tube")
        if self.fins and self.fins.diameter <= self.outer_diameter:
            raise Refusal("fins.diameter", f"must be above the tube's, {mm(self.outer_diameter)}")
        if self.fins and self.fins.thickness >= self.fins.pitch:
            raise Refusal("fins.thickness", f"must be under their pitch, {mm(self.fins.pitch)}")
        return self

    def geometry(self) -> Tube:
        tube, (*others, key) = Tube(self.outer_diameter, self.wall), self.given(*SHAPES) or [""]
        if others:
            raise Refusal(key, f"a tube has `{others[0]}` or `{key}`, not both; remove one")
        with blaming(key):
            form = SHAPES[key](**dict(getattr(self, key))) if key else tube.form
            return replace(tube, form=form.made_in(tube.bore))

    def duct(self, length: float, *, vertical: bool) -> Duct:
        tube = self.geometry()
        surface, fins = tube.surface_per_length(outer=True), None
        if self.fins:
            fins = Fins(**dict(self.fins))
            surface = surface * (1 - fins.thickness / fins.pitch) + fins.surface(
                self.outer_diameter
            )
        conductivity = self.conductivity or STAINLESS_STEEL
        sizes = (tube.bore, tube.outer_diameter, length, conductivity, float(f"{surface:.6g}"))
        return Duct(*sizes, tube.shape, vertical, fins)

    def assumptions(self) -> list[str]:
        if self.conductivity:
            return []
        return [f"A tube with no `conductivity` is stainless steel, {STAINLESS_STEEL} W/m/K."]
