"""The config's `tubes`."""

from typing import Annotated, Self

from pydantic import model_validator

from ...geometry.tube import Corrugation, Oval, Tube, mm
from ...physics.exchanger.duct import Duct, Fins, Shape
from ..reading.problems import Refusal
from ..reading.values import Conductivity, Length, Section, plain_number, whole_number

STAINLESS_STEEL = 15.5


class CorrugationSection(Section):
    depth: Length
    pitch: Length
    width: Length
    starts: Annotated[int, whole_number(1, 64)] = 1


class OvalSection(Section):
    aspect: Annotated[float, plain_number(0.2, 1, "0.6")]
    twist: Length | None = None


class FinsSection(Section):
    diameter: Length
    thickness: Length
    pitch: Length
    conductivity: Conductivity


class TubeSection(Section):
    outer_diameter: Length
    wall: Length
    conductivity: Conductivity | None = None
    corrugation: CorrugationSection | None = None
    oval: OvalSection | None = None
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
        groove, oval = self.corrugation, self.oval
        return Tube(
            self.outer_diameter,
            self.wall,
            Corrugation(groove.depth, groove.pitch, groove.width, groove.starts)
            if groove
            else None,
            Oval(oval.aspect, oval.twist) if oval and oval.aspect < 1 else None,
        )

    def shape(self) -> Shape:
        tube = self.geometry()

        def ratio(length: float) -> float:
            return round(length / tube.bore, 10)

        if groove := tube.corrugation:
            return Shape("spiral", ratio(groove.depth), ratio(groove.pitch), groove.starts)
        if oval := tube.oval:
            return Shape(
                "twisted" if oval.twist else "oval",
                aspect=oval.aspect,
                major_axis=ratio(2 * tube.semi_axes[0]),
                twist=ratio(oval.twist or 0.0),
            )
        return Shape()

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
        return Duct(*sizes, self.shape(), vertical, fins)

    def assumptions(self) -> list[str]:
        if self.conductivity:
            return []
        return [f"A tube with no `conductivity` is stainless steel, {STAINLESS_STEEL} W/m/K."]
