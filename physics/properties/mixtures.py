"""Mixtures, and the chemicals that CoolProp lacks, from thermo."""

import math
from collections.abc import Mapping

from .substance import Properties, PropertyError, Substance, celsius


class Blend(Substance):
    """A mixture, or a single chemical, of thermo's. Fractions are by moles."""

    def __init__(self, fractions: Mapping[str, float]) -> None:
        from thermo import Mixture

        self._mixture = Mixture(list(fractions), zs=list(fractions.values()))
        self.description = " + ".join(self._mixture.names) + " (thermo)"

    def _vapour_pressures(self, temperature: float) -> list[float]:
        mixture = self._mixture
        return [
            math.inf if critical and temperature >= critical else curve(temperature) or 1e-300
            for curve, critical in zip(mixture.VaporPressures, mixture.Tcs, strict=True)
        ]

    def phase_change(self, pressure: float, gas: bool) -> float | None:
        """The dew point of the gas, or the bubble point of the liquid, by Raoult's law."""
        from scipy.optimize import bisect

        def excess(temperature: float) -> float:
            parts = zip(self._mixture.zs, self._vapour_pressures(temperature), strict=True)
            if gas:
                return 1 - sum(z * pressure / vapour for z, vapour in parts)
            return min(sum(z * vapour / pressure for z, vapour in parts), 1e9) - 1

        if excess(100.0) * excess(1500.0) > 0:
            return None
        return float(bisect(excess, 100.0, 1500.0, xtol=1e-4))

    def saturation_temperature(self, pressure: float) -> float | None:
        return self.phase_change(pressure, True) if len(self._mixture.zs) == 1 else None

    def is_gas(self, temperature: float, pressure: float) -> bool:
        dew, bubble = self.phase_change(pressure, True), self.phase_change(pressure, False)
        if dew is None or temperature >= dew:
            return True
        if bubble is None or temperature > bubble:
            raise PropertyError(
                f"{self.description} is partly liquid at {celsius(temperature)}: "
                f"its dew point at this pressure is {celsius(dew)}"
            )
        return False

    def lowest_temperature(self) -> float:
        return float(self._mixture.Tms[0] or 1.0) if len(self._mixture.zs) == 1 else 1.0

    def properties(self, temperature: float, pressure: float, gas: bool) -> Properties:
        mixture, phase = self._mixture, "Gas" if gas else "Liquid"

        def value(name: str) -> float:
            model = getattr(mixture, f"{name}{phase}Mixture")
            return float(model(temperature, pressure, mixture.zs, mixture.ws))

        molar_mass = mixture.MW / 1e3
        return Properties(
            molar_mass / value("Volume"),
            value("Viscosity"),
            value("HeatCapacity") / molar_mass,
            value("ThermalConductivity"),
        )

    def speed_of_sound(self, temperature: float, pressure: float) -> float:
        if not self.is_gas(temperature, pressure):
            return math.inf
        density, _, capacity, _ = self.properties(temperature, pressure, True)
        ratio = capacity / (capacity - 8314.46 / self._mixture.MW)
        return math.sqrt(ratio * pressure / density)
