"""Pure fluids and their saturation, from CoolProp."""

from typing import Any

from .substance import Properties, PropertyError, Substance, celsius


class Pure(Substance):
    """A fluid of CoolProp's."""

    def __init__(self, name: str) -> None:
        import CoolProp

        self.name, self.description = name, f"{name} (CoolProp)"
        self._inputs = CoolProp
        self._state = CoolProp.AbstractState("HEOS", name)

    def at(self, temperature: float, pressure: float) -> Any:
        self._state.update(self._inputs.PT_INPUTS, pressure, temperature)
        return self._state

    def saturated(self, temperature: float, quality: float) -> Any:
        self._state.update(self._inputs.QT_INPUTS, quality, temperature)
        return self._state

    def saturation_pressure(self, temperature: float) -> float:
        low, high = self._state.Tmin(), self._state.T_critical()
        if not low < temperature < high:
            raise PropertyError(
                f"{self.name.lower()} condenses only between {celsius(low)} and {celsius(high)}"
            )
        return float(f"{self.saturated(temperature, 1.0).p():.8g}")

    def lowest_temperature(self) -> float:
        return float(self._state.Tmin()) - 0.02

    def saturation_temperature(self, pressure: float) -> float | None:
        if (
            not self._state.keyed_output(self._inputs.iP_triple)
            < pressure
            < self._state.p_critical()
        ):
            return None
        self._state.update(self._inputs.PQ_INPUTS, pressure, 1.0)
        return float(self._state.T())

    def is_gas(self, temperature: float, pressure: float) -> bool:
        if pressure >= self._state.p_critical():
            return bool(temperature > self._state.T_critical())
        return temperature > (self.saturation_temperature(pressure) or 0.0)

    def properties(self, temperature: float, pressure: float, gas: bool) -> Properties:
        if temperature > self._state.Tmax() * 1.5:
            raise ValueError(f"its equation of state ends at {celsius(self._state.Tmax())}")
        temperature = max(temperature, self._state.Tmin() + 0.01)
        saturation = self.saturation_temperature(pressure)
        if saturation and gas and temperature < saturation + 0.01:
            state = self.saturated(temperature, 1.0)
            density = state.rhomass() * pressure / state.p()
            transport = state.viscosity(), state.conductivity()
            # Held, since that of colder vapour would put a sharp peak in the table.
            capacity = self.saturated(saturation, 1.0).cpmass()
            return Properties(density, transport[0], capacity, transport[1])
        if saturation and not gas and temperature > saturation - 0.01:
            state = self.saturated(min(temperature, 0.95 * self._state.T_critical()), 0.0)
        else:
            state = self.at(temperature, pressure)
        return Properties(state.rhomass(), state.viscosity(), state.cpmass(), state.conductivity())

    def speed_of_sound(self, temperature: float, pressure: float) -> float:
        return float(self.at(temperature, pressure).speed_sound())

    def has_transport(self) -> bool:
        state = self.at(1.2 * self._state.T_critical(), 1e3)
        try:
            return bool(state.viscosity() > 0 and state.conductivity() > 0)
        except ValueError:
            return False
