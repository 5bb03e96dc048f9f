"""Turning a side's `fluid` into a stream, and refusing flows that the models cannot describe."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...physics.exchanger import vapours
from ...physics.exchanger.sides import Stream
from ...physics.properties import names
from ...physics.properties.substance import Constant, PropertyError, Substance, celsius
from ...physics.rating.model import SideRating
from ..reading.problems import Refusal, sound, suggest
from ..sections.sides import SideSection
from .normal_volume import normal_density

MAX_MACH = 0.3
MAX_PRESSURE_LOSS = 0.2
Fluids = Mapping[str, Substance | None]
"""The config's own, by name. None stands for one that is itself faulty."""


def _substance(name: str, fluids: Fluids) -> Substance:
    if own := [key for key in fluids if key.casefold() == name.casefold()]:
        return sound(fluids[name if name in own else own[0]])
    try:
        return names.substance(name)
    except PropertyError as error:
        if not fluids:
            raise
        raise PropertyError(f"{error}. Of this file's, {suggest(name, fluids, 'names')}") from None


def _moisture(side: str, section: SideSection, gas: bool) -> float:
    if (given := getattr(section, "moisture", None)) is None:
        return 0.0
    assert section.temperature and section.pressure
    most = vapours.saturated_fraction(section.temperature, section.pressure)
    if not gas:
        raise Refusal(f"{side}.moisture", "goes only with a gas, and this stream is a liquid")
    if given == "saturated" and most > 0.99:
        raise Refusal(f"{side}.moisture", "no gas is saturated above water's boiling point")
    if given != "saturated" and given > most * 1.005:
        raise Refusal(f"{side}.moisture", f"is more than the gas can hold at its inlet, {most:.3f}")
    return float(f"{most if given == 'saturated' else min(given, most):.8g}")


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
    moisture: float = 0.0
    """The mole fraction of water vapour, where `substance` is a wet gas's dry part."""

    @classmethod
    def read(cls, side: str, section: SideSection, area: float, fluids: Fluids) -> "Inflow":
        """`area` is the flow area to which a `velocity` refers."""
        assert section.fluid is not None and section.temperature and section.pressure
        temperature, pressure = section.temperature, section.pressure
        try:
            substance = _substance(section.fluid, fluids)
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
        key = section.given(*section.flows)[0]
        if reference := getattr(section.volume_flow, "reference_temperature", None):
            vapour = temperature if gas else None
            density = normal_density(f"{side}.{key}", substance, reference, vapour)
        moisture, water = _moisture(side, section, gas), 0.0
        if moisture:
            water = vapours.humidity(moisture, vapours.molar_mass(substance, temperature, pressure))
            density *= (1 - moisture) * (1 + water)
        per_unit = {"velocity": density * area, "volume_flow": density, "dry_mass_flow": 1 + water}
        mass_flow = float(f"{getattr(section, key) * per_unit.get(key, 1.0):.9g}")
        return cls(
            side, f"{side}.{key}", substance, gas, temperature, pressure, mass_flow, moisture
        )

    def stream(self, *reached: float, pressure_drop: float = 0.0) -> Stream:
        """With properties over the temperatures that it may reach, at its mean pressure."""
        low, high = min(self.temperature, *reached), max(self.temperature, *reached)
        margin = 2 + 0.03 * (high - low)
        lowest = 273.16 if self.moisture else self.substance.lowest_temperature()
        span = (max(round(low - margin, 1), min(low, lowest)), round(high + margin, 1))
        mean_pressure, water = self.pressure - pressure_drop / 2, None
        try:
            if self.moisture:
                fluid, water = vapours.wet_tables(
                    self.substance, self.moisture, *span, self.pressure
                )
            else:
                fluid = self.substance.table(*span, mean_pressure, self.gas)
        except PropertyError as error:
            raise Refusal(f"{self.side}.fluid", str(error)) from error
        return Stream(fluid, self.mass_flow, self.temperature, self.pressure, water)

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

    def check_phase(self, stream: Stream, temperature: float) -> None:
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

    def check_pressure(self, pressure_drop: float) -> None:
        if pressure_drop > self.pressure * (MAX_PRESSURE_LOSS if self.gas else 1):
            raise Refusal(
                self.flow_key,
                f"the stream would lose {pressure_drop / 1e3:.4g} kPa of its "
                f"{self.pressure / 1e3:.4g} kPa"
                + (f", and a gas may lose {MAX_PRESSURE_LOSS:.0%}" if self.gas else "")
                + "; lower the flow or raise the pressure",
            )

    def phase_warnings(self, stream: Stream, side: SideRating) -> list[str]:
        change, freezing = stream.fluid.saturation_temperature, self.substance.lowest_temperature()
        coldest, hottest = side.wall.min(), side.wall.max()
        if self.gas and change and side.outlet_temperature < change:
            return [
                f"The {self.side} vapour falls below its saturation temperature of "
                f"{celsius(change)}. Real vapour would condense there and give up far more heat, "
                "so this single-phase result is not physical. To let it condense, use `steam`."
            ]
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
        wet = f", with {self.moisture:.1%} of water vapour by volume" if self.moisture else ""
        return f"The {self.side} stream is a {phase}: {self.substance.description}{wet}."
