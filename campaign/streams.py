"""Turning a side's `fluid` into a stream, and refusing flows that the models cannot describe."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..physics.condensation import GRAVITY
from ..physics.duct import Duct
from ..physics.march import March, march
from ..physics.sides import HeatFlux, Stream, Surroundings
from ..physics.substances import Constant, PropertyError, Substance, celsius
from ..physics.tube_flow import LAMINAR_LIMIT
from .problems import Refusal
from .sides import FLOWS, SideSection

MAX_MACH = 0.3
MAX_PRESSURE_LOSS = 0.2


@dataclass(frozen=True)
class Inflow:
    """A stream as it enters, before anyone knows how hot or cold it will get."""

    side: str
    flow_key: str
    substance: Substance
    gas: bool
    temperature: float
    pressure: float
    mass_flow: float

    @classmethod
    def read(
        cls, side: str, section: SideSection, area: float, find: Callable[[str], Substance]
    ) -> "Inflow":
        """`area` is the flow area to which a `velocity` refers."""
        if section.fluid is None or section.temperature is None or section.pressure is None:
            raise Refusal(f"{side}.{section.kind}", "this model needs a stream here, with `fluid`")
        temperature, pressure = section.temperature, section.pressure
        try:
            substance = find(section.fluid)
        except PropertyError as error:
            raise Refusal(f"{side}.fluid", str(error)) from error
        try:
            gas = substance.is_gas(temperature, pressure)
            if not gas and temperature < (lowest := substance.lowest_temperature()):
                raise PropertyError(f"{section.fluid} freezes at {celsius(lowest)}")
            density = substance.table(temperature, temperature, pressure, gas).densities[0]
        except PropertyError as error:
            raise Refusal(f"{side}.temperature", str(error)) from error
        if section.fluid.casefold() == "steam" and not gas:
            raise Refusal(f"{side}.temperature", "is below saturation, so this is water, not steam")
        key = section.given(*FLOWS)[0]
        per_unit = {"velocity": density * area, "volume_flow": density, "mass_flow": 1.0}[key]
        mass_flow = float(f"{getattr(section, key) * per_unit:.9g}")
        return cls(side, f"{side}.{key}", substance, gas, temperature, pressure, mass_flow)

    def stream(self, *reached: float, pressure_drop: float = 0.0) -> Stream:
        """With properties over the temperatures that it may reach, at its mean pressure."""
        low, high = min(self.temperature, *reached), max(self.temperature, *reached)
        margin = 2 + 0.03 * (high - low)
        try:
            fluid = self.substance.table(
                max(round(low - margin, 1), min(low, self.substance.lowest_temperature())),
                round(high + margin, 1),
                self.pressure - pressure_drop / 2,
                self.gas,
            )
        except PropertyError as error:
            raise Refusal(f"{self.side}.fluid", str(error)) from error
        return Stream(fluid, self.mass_flow, self.temperature, self.pressure)

    def check_mach(self, area: float, where: str, temperature: float | None = None) -> None:
        temperature = temperature or self.temperature
        density = self.substance.properties(temperature, self.pressure, self.gas).density
        speed = self.mass_flow / (density * area)
        mach = speed / self.substance.speed_of_sound(temperature, self.pressure)
        if mach > MAX_MACH:
            raise Refusal(
                self.flow_key,
                f"{speed:.4g} m/s {where} is Mach {mach:.2f}; the models hold up to Mach "
                f"{MAX_MACH}, which is {speed * MAX_MACH / mach:.3g} m/s there",
            )

    def check_outlet(self, stream: Stream, temperature: float, pressure_drop: float) -> None:
        change = stream.fluid.saturation_temperature
        if change and (temperature < change) == self.gas:
            raise Refusal(
                f"{self.side}.pressure",
                f"the stream would reach {celsius(temperature)}, and at this pressure it "
                f"{'condenses' if self.gas else 'boils'} at {celsius(change)}; a stream must stay "
                "in one phase, so change its pressure, its flow or the heating",
            )
        if not self.gas and temperature < self.substance.lowest_temperature():
            raise Refusal(
                self.flow_key, f"the stream would freeze, reaching {celsius(temperature)}"
            )
        if pressure_drop > self.pressure * (MAX_PRESSURE_LOSS if self.gas else 1):
            raise Refusal(
                self.flow_key,
                f"the stream would lose {pressure_drop / 1e3:.4g} kPa of its "
                f"{self.pressure / 1e3:.4g} kPa"
                + (f", and a gas may lose {MAX_PRESSURE_LOSS:.0%}" if self.gas else "")
                + "; lower the flow or raise the pressure",
            )

    def wall_warnings(self, stream: Stream, coldest: float, hottest: float) -> list[str]:
        change, freezing = stream.fluid.saturation_temperature, self.substance.lowest_temperature()
        for happens, verb, limit in [
            (self.gas and change and coldest < change, "condense", change),
            (not self.gas and change and hottest > change, "boil", change),
            (not self.gas and coldest < freezing, "freeze", freezing),
        ]:
            if happens and limit:
                return [
                    f"The {self.side} stream would {verb} on the wall, which passes "
                    f"{celsius(limit)}. The results assume that it does not."
                ]
        return []

    def described(self) -> str:
        if isinstance(self.substance, Constant):
            return f"The {self.side} stream has constant properties."
        phase = "gas" if self.gas else "liquid"
        return f"The {self.side} stream is a {phase}: {self.substance.description}."


def _reach_of_flux(inflow: Inflow, duct: Duct, outside: HeatFlux) -> float:
    """A temperature beyond the wall's furthest, which is not known until the tube is rated."""
    reach = inflow.temperature
    for _ in range(3):
        rated = march(duct, inflow.stream(reach), outside)
        furthest = rated.wall_temperature[-1] - inflow.temperature
        reach = inflow.temperature + 1.3 * float(furthest)
        if not 20 < reach < 3000:
            raise Refusal(
                "outside.heat_flux",
                f"would take the wall to about {inflow.temperature + furthest:.0f} K; "
                "lower it, or raise the flow",
            )
    return reach


def through_tube(inflow: Inflow, duct: Duct, outside: Surroundings) -> tuple[Stream, March]:
    """The stream in one tube and its 1D rating, if the models can describe it."""
    area = duct.bore_area * duct.shape.hydraulic_diameter
    inflow.check_mach(area, "at the inlet")
    reach = (
        _reach_of_flux(inflow, duct, outside)
        if isinstance(outside, HeatFlux)
        else outside.temperature
    )
    stream = inflow.stream(reach)
    rated = march(duct, stream, outside)
    inflow.check_outlet(stream, rated.outlet_temperature, rated.pressure_drop)
    if inflow.gas:
        leaving = replace(inflow, pressure=inflow.pressure - rated.pressure_drop)
        leaving.check_mach(area, "at the outlet", rated.outlet_temperature)
        if rated.pressure_drop > 0.005 * inflow.pressure:
            stream = inflow.stream(reach, pressure_drop=float(f"{rated.pressure_drop:.3g}"))
            rated = march(duct, stream, outside)
    return stream, rated


def tube_warnings(inflow: Inflow, duct: Duct, stream: Stream, rated: March) -> list[str]:
    wall, fluid, flow = rated.wall_temperature, stream.fluid, rated.typical
    warnings = inflow.wall_warnings(stream, float(wall.min()), float(wall.max()))
    bulk = float(rated.bulk_temperature.mean())
    density = fluid.density(bulk)
    lift = abs(fluid.density(wall.mean()) / density - 1)
    grashof = GRAVITY * lift * duct.bore**3 * (density / fluid.viscosity(bulk)) ** 2
    # In turbulent flow, Jackson and Hall's (1979) criterion, whose Gr is about half of this one.
    limit = 0.1 * flow.reynolds**2 if flow.reynolds <= LAMINAR_LIMIT else 2e-5 * flow.reynolds**2.7
    if grashof > limit:
        warnings.append(
            f"Buoyancy would matter inside the tube (Gr/Re² is {grashof / flow.reynolds**2:.2g}), "
            "and the models leave it out."
        )
    return warnings
