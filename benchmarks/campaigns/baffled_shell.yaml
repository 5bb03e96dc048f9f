# One case of examples/baffled_shell.yaml on three meshes, and with the wall resolved.
tubes:
  steel: {outer_diameter: 20 mm, wall: 1 mm}

bundles:
  seven:
    tube: steel
    shell_diameter: 90 mm
    length: 600 mm
    pitch: 30 mm
    count: 7
    orientation: horizontal
    baffles: {count: 6, cut: 36 %}
    nozzles: {shell_inlet: 36 mm, shell_outlet: 36 mm}

studies:
  meshes: &meshes
    model: bundle
    bundle: seven
    inside: {wall_temperature: 60 degC}
    outside: {fluid: water, mass_flow: 1 kg/s, temperature: 27 degC, pressure: 0.3 MPa}
    resolution: study
  resolved: {<<: *meshes, resolution: medium, turbulence: kOmegaSST}
