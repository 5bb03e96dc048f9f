# An air-cooled condenser: 0.888 kg/s of ethanol is to condense inside four rows of finned tubes.

tubes:
  finned:
    outer_diameter: 28 mm
    wall: 3.5 mm
    conductivity: 46.5 W/m/K        # assumed
    fins:                           # diameter and thickness assumed, to give a finning ratio of 9
      {diameter: 46 mm, thickness: 0.6 mm, pitch: 3 mm, conductivity: 205 W/m/K}

studies:
  cooler:
    model: rating
    tube: finned
    length: 4 m
    bank: &bank                     # layout and pitches assumed, to give a narrowest 5.35 m²
      {layout: staggered, rows: 4, count: 246, transverse_pitch: 53.4 mm, longitudinal_pitch: 46.2 mm}
    orientation: horizontal
    inside:
      condensing: {fluid: ethanol, pressure: 0.25 MPa}
    outside: &air {fluid: air, mass_flow: 270000 kg/h, temperature: 22 degC, pressure: 1 atm}
    fouling:
      inside: {resistance: 0.0006 m^2*K/W}
      outside: {resistance: 0.0004 m^2*K/W}
    target: {condensate: 0.888 kg/s}
    claims:
      duty: 710 kW
      outlet_temperature: 31.5 degC
      overall_coefficient: 14 W/m^2/K
      area: 875 m^2
      area_needed: 676 m^2
      outside_pressure_drop: 303 Pa

  air_side:
    model: bank
    tube: finned
    length: 4 m
    bank: *bank
    inside: {wall_temperature: 38 degC}     # about the fins' root at the stated duty
    outside: *air
    claims: {outside_pressure_drop: 303 Pa}
