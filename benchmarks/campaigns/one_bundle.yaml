# The 511-tube preheater at one steam pressure, for benchmarks/campaign_cost.py.
tubes:
  narrow: {outer_diameter: 38 mm, wall: 2 mm}

bundles:
  new:
    {tube: narrow, shell_diameter: 1200 mm, pitch: 48 mm, outer_tube_radius: 566 mm,
     length: 1125 mm, tube_sheet: 45 mm}

studies:
  steam:
    model: bundle
    bundle: new
    inside: {fluid: methane, mass_flow: 3.34 kg/s, temperature: 20 degC, pressure: 105 kPa}
    outside: {steam: {pressure: 0.3 MPa}}
