# An ammonia condenser: 1,080 kg/h is to condense in the shell, on water in four tube passes.
# The hand calculation has it condense at 30 °C under 0.4 MPa. Add `pressure: 0.4 MPa` below to
# see that refused.

tubes:
  steel: {outer_diameter: 25 mm, wall: 2.5 mm, conductivity: 46.5 W/m/K}

bundles:
  condenser:
    tube: steel
    shell_diameter: 800 mm
    length: 3 m
    count: 404
    passes: 4
    orientation: horizontal
    layout: triangular              # assumed
    pitch: 32 mm                    # assumed

studies:
  condenser:
    model: rating
    bundle: condenser
    inside:
      fluid: water
      mass_flow: 4.8 kg/s
      temperature: 5 degC
      pressure: 0.3 MPa             # assumed
    outside:
      condensing: {fluid: ammonia, temperature: 30 degC}
    target: {condensate: 1080 kg/h}
    claims:
      duty: 405 kW
      outlet_temperature: 25 degC
      inside_coefficient: 2670 W/m^2/K
      outside_coefficient: 501 W/m^2/K
      overall_coefficient: 412 W/m^2/K
      area_needed: 80 m^2
      pressure_drop: 3753 Pa
