"""The config's `bundles`, with a default for each size that is left out."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Self, cast, get_args

from pydantic import model_validator

from ...geometry.bundle import Bundle, Nozzles, Segments
from ...geometry.shapes.form import ShapeError, mm
from ...geometry.tube_field import MAX_TUBES, TubeField
from ...physics.exchanger.arrangement import Baffles, Ends, Layout, Shell
from ...physics.exchanger.duct import Duct
from ..reading.problems import Refusal
from ..reading.values import Gap, Length, Section, one_of, plain_number, whole_number
from .tube import TubeSection


class NozzlesSection(Section):
    tube_inlet: Length | None = None
    tube_outlet: Length | None = None
    shell_inlet: Length | None = None
    shell_outlet: Length | None = None


class HeadersSection(Section):
    length: Length | None = None


class BafflesSection(Section):
    count: Annotated[int, whole_number(1, 500)] | None = None
    spacing: Length | None = None
    cut: Annotated[float, plain_number(0.05, 0.49, "0.25")] | None = None
    tube_gap: Gap | None = None
    shell_gap: Gap | None = None
    sealing_strips: Annotated[float, plain_number(0, 1, "0.1")] = 0.0

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if not self.given("count", "spacing"):
            raise ValueError("needs `count`, `spacing`, or both")
        return self


@dataclass(frozen=True)
class Apparatus:
    """A bundle with every size settled, as the CAD and as the 1D model see it."""

    geometry: Bundle
    duct: Duct
    shell: Shell
    tubes: int
    passes: int
    assumed: dict[str, str]
    """What was taken for each key that was left out."""

    def as_meshed(self) -> "Apparatus":
        """With its passes and baffles in the geometry, and the 1D model's shell to match that."""
        field, shell, given = self.geometry.field, self.shell, self.shell.baffles
        geometry = replace(
            self.geometry,
            field=replace(field, passes=self.passes),
            baffles=Segments(given.count, given.spacing, given.cut) if given else None,
        )
        shell = replace(
            shell,
            nozzles=(geometry.nozzles.shell_inlet, geometry.nozzles.shell_outlet),
            outermost=round(geometry.field.outermost, 9),
            baffles=given and replace(given, tube_gap=0.0, shell_gap=0.0, sealing_strips=0.0),
        )
        return replace(self, geometry=geometry, shell=shell, tubes=len(geometry.field.centres))

    def assumptions(self, *unused: str) -> list[str]:
        used = [f"{key} {text}" for key, text in self.assumed.items() if not key.startswith(unused)]
        return [f"Sizes that the bundle leaves out: {'; '.join(used)}."] if used else []


def _rounded(length: float) -> float:
    return float(f"{length:.2g}")


class BundleSection(Section):
    tube: str
    shell_diameter: Length
    length: Length
    layout: Annotated[str, one_of(*get_args(Layout))] = "triangular"
    pitch: Length
    count: Annotated[int, whole_number(1, MAX_TUBES)] | None = None
    outer_tube_radius: Length | None = None
    tube_sheet: Length | None = None
    passes: Annotated[int, whole_number(1, 16)] = 1
    baffles: BafflesSection | None = None
    nozzles: NozzlesSection = NozzlesSection()
    headers: HeadersSection = HeadersSection()
    orientation: Annotated[str, one_of("vertical", "horizontal")] | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.given("count", "outer_tube_radius"):
            raise ValueError("needs `count` or `outer_tube_radius`")
        if 2 * (self.tube_sheet or 0) >= self.length:
            raise Refusal(
                "tube_sheet", f"leaves no heated length; it must be under {mm(self.length / 2)}"
            )
        if self.passes > 1 and self.passes % 2:
            raise Refusal("passes", "must be 1 or an even number")
        return self

    def _baffles(self, heated: float, assumed: dict[str, str]) -> Baffles | None:
        if (given := self.baffles) is None:
            return None
        count = given.count or max(1, math.floor(heated / (given.spacing or heated) + 1e-6) - 1)
        spacing = given.spacing or heated / (count + 1)
        if (count - 1) * spacing >= heated or spacing >= heated:
            raise ShapeError(
                "baffles.spacing",
                f"{count} baffles do not fit in {mm(heated)}; it must be under "
                f"{mm(heated / max(count - 1, 1))}",
            )
        # TEMA's usual clearances, as Taborek (1983) gives them.
        usual = {
            "cut": 0.25,
            "tube_gap": 4e-4,
            "shell_gap": round(8e-4 + 0.002 * self.shell_diameter, 5),
        }
        values = {
            key: usual[key] if getattr(given, key) is None else getattr(given, key) for key in usual
        }
        for key in usual:
            if getattr(given, key) is None:
                assumed[f"baffles.{key}"] = "25%" if key == "cut" else mm(usual[key])
        return Baffles(count, spacing, sealing_strips=given.sealing_strips, **values)

    def _settled(self, tube: TubeSection, meshed: bool) -> Apparatus:
        shell, assumed = self.shell_diameter, {}
        field = TubeField(
            tube.geometry(),
            shell,
            cast(Layout, self.layout),
            self.pitch,
            self.count,
            self.outer_tube_radius,
        )
        tubes = len(field.centres)
        if tubes < self.passes:
            raise ShapeError("passes", f"is more than the {tubes} tubes can make")

        def size(key: str, given: float | None, usual: float) -> float:
            if given is None:
                assumed[key] = mm(usual)
            return given or usual

        heated = round(self.length - 2 * (self.tube_sheet or 0), 12)
        sheet = size("tube_sheet", self.tube_sheet, tube.outer_diameter)
        if self.tube_sheet is None:
            assumed["tube_sheet"] += ", beyond a `length` that is all heated"
        # The tube stream keeps its speed in the nozzles.
        even = min(_rounded(field.tube.bore * math.sqrt(tubes / self.passes)), shell)
        baffles = self._baffles(heated, assumed)
        end_space = (heated - (baffles.count - 1) * baffles.spacing) / 2 if baffles else heated
        usual = {"tube": even, "shell": _rounded(min(shell / 4, heated / 4))}
        if meshed:
            usual["shell"] = min(usual["shell"], _rounded(end_space / 1.7))
            if self.passes > 1:
                usual["tube"] = min(even, _rounded((self.headers.length or 0.6 * shell) / 2))
        nozzles = Nozzles(
            **{
                name: size(
                    f"nozzles.{name}", getattr(self.nozzles, name), usual[name.split("_")[0]]
                )
                for name in NozzlesSection.model_fields
            }
        )
        header = size("headers.length", self.headers.length, _rounded(0.6 * shell))
        geometry = Bundle(field, heated, sheet, header, nozzles)
        inlet, outlet = nozzles.tube_inlet, nozzles.tube_outlet
        given = self.nozzles.given("shell_inlet", "shell_outlet")
        around = Shell(
            shell,
            field.layout,
            self.pitch,
            (self.outer_tube_radius if self.count else None) or round(field.outermost, 9),
            Ends(inlet, outlet, inlet, outlet, geometry.cone_length, sheet),
            (nozzles.shell_inlet, nozzles.shell_outlet) if given else None,
            baffles,
        )
        if self.orientation is None:
            assumed["orientation"] = "vertical"
        duct = tube.duct(heated, vertical=self.orientation != "horizontal")
        apparatus = Apparatus(geometry, duct, around, tubes, self.passes, assumed)
        return apparatus.as_meshed() if meshed else apparatus

    def apparatus(self, tube: TubeSection, *, meshed: bool = False) -> Apparatus:
        """A rating leaves no lanes between passes, and its nozzles need not fit between baffles."""
        try:
            return _remembered(self, tube, meshed)
        except ShapeError as error:
            raise Refusal(f"bundle.{error.key}", str(error)) from error


# A sweep of the flow asks for one apparatus many times.
_remembered = lru_cache(maxsize=64)(BundleSection._settled)
