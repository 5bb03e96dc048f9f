# The coke-oven gas preheater: how far can the steam pressure fall before the gas leaves below
# 60 °C, with the old bundle and with the new, and on how much steam?

tubes:
  wide: {outer_diameter: 56 mm, wall: 3 mm, conductivity: 15.5 W/m/K}     # conductivity assumed
  narrow: {outer_diameter: 38 mm, wall: 2 mm, conductivity: 15.5 W/m/K}

bundles:
  old:
    tube: wide
    shell_diameter: 1200 mm
    count: 220
    layout: triangular              # assumed
    pitch: 70 mm                    # assumed
    length: 1480 mm                 # assumed: it gives the stated 48 m² on the bore
    tube_sheet: 45 mm
    orientation: vertical
  new:
    tube: narrow
    shell_diameter: 1200 mm
    layout: triangular
    pitch: 48 mm
    outer_tube_radius: 566 mm       # holds 511 tubes
    length: 1125 mm
    tube_sheet: 45 mm
    orientation: vertical

studies:
  curve:
    model: rating
    bundle: [old, new]
    inside: &gas
      fluid: methane
      mass_flow: 3.34 kg/s
      temperature: 20 degC
      pressure: 105 kPa             # assumed
    outside:
      steam:
        pressure: [0.1 MPa, 0.15 MPa, 0.2 MPa, 0.25 MPa, 0.3 MPa, 0.4 MPa, 0.5 MPa, 0.6 MPa, 0.8 MPa]
    target: {outlet_temperature: 60 degC}

  new_by_cfd:
    model: bundle
    bundle: new
    inside: *gas
    outside: {steam: {pressure: [0.2 MPa, 0.4 MPa]}}
    claims: {pressure_drop: 60 mmH2O, area: 57.5 m^2}

  old_by_cfd:
    model: bundle
    bundle: old
    inside: *gas
    outside: {steam: {pressure: [0.3 MPa, 0.6 MPa]}}
