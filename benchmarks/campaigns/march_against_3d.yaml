# The default march for a spiral tube, against the same tube solved in 3D.
tubes:
  spiral:
    outer_diameter: 38 mm
    wall: 2 mm
    corrugation: {depth: 1.36 mm, pitch: 30.6 mm, width: 10.2 mm}

studies:
  ten_pitches:
    model: tube
    tube: spiral
    length: 306 mm
    turbulence: kOmegaSST           # the least upset by the whole tube's coarser mesh
    domain: [auto, 3d]
    inside: {fluid: methane, velocity: 10.4 m/s, temperature: 20 degC, pressure: 105 kPa}
    outside: {steam: {pressure: 0.5 MPa}}
