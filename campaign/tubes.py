"""The config's `tubes`."""

from typing import Annotated, Self

from pydantic import model_validator

from ..geometry.tube import Corrugation, Oval, Tube
from ..physics.duct import Duct, Shape
from .values import Conductivity, Length, Section, plain_number, whole_number

STAINLESS_STEEL = 15.5


class CorrugationSection(Section):
    depth: Length
    pitch: Length
    width: Length
    starts: Annotated[int, whole_number(1, 64)] = 1


class OvalSection(Section):
    aspect: Annotated[float, plain_number(0.2, 1, "0.6")]
    twist: Length | None = None


class TubeSection(Section):
    outer_diameter: Length
    wall: Length
    conductivity: Conductivity | None = None
    corrugation: CorrugationSection | None = None
    oval: OvalSection | None = None

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        self.geometry()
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
        surface = float(f"{tube.surface_per_length(outer=True):.6g}")
        conductivity = self.conductivity or STAINLESS_STEEL
        return Duct(
            tube.bore, tube.outer_diameter, length, conductivity, surface, self.shape(), vertical
        )

    def assumptions(self) -> list[str]:
        if self.conductivity:
            return []
        return [f"A tube with no `conductivity` is stainless steel, {STAINLESS_STEEL} W/m/K."]
