# Water in a small baffled shell, over the number of baffles. The seven tubes have one temperature.

tubes:
  steel: {outer_diameter: 20 mm, wall: 1 mm}

bundles:
  seven:
    tube: steel
    shell_diameter: 90 mm
    length: 600 mm
    layout: triangular
    pitch: 30 mm
    count: 7
    orientation: horizontal
    baffles:
      count: [4, 6, 8]
      cut: 36 %                     # assumed: the window is then about as wide as the cross-flow
    nozzles: {shell_inlet: 36 mm, shell_outlet: 36 mm}      # assumed

studies:
  baffles:
    model: bundle
    bundle: seven
    inside: {wall_temperature: 60 degC}                     # this and the flow assumed
    outside: {fluid: water, mass_flow: 1 kg/s, temperature: 27 degC, pressure: 0.3 MPa}
