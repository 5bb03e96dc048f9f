# A bundle with even flow against one wall-resolved tube, at each resolution: what the bundle's
# coarser mesh and wall functions cost, with constant properties, with real methane, and in laminar
# flow.
fluids:
  constant:
    density: 0.69 kg/m^3
    viscosity: 0.011 mPa*s
    heat_capacity: 2.2 kJ/kg/K
    conductivity: 0.034 W/m/K
  viscous:
    density: 0.69 kg/m^3
    viscosity: 2.4 mPa*s
    heat_capacity: 2.2 kJ/kg/K
    conductivity: 0.11 W/m/K

tubes:
  smooth: {outer_diameter: 38 mm, wall: 2 mm}

bundles:
  even:
    tube: smooth
    shell_diameter: 240 mm
    length: 1125 mm
    pitch: 48 mm
    count: 19
    nozzles: {tube_inlet: 240 mm, tube_outlet: 240 mm}

studies:
  tube:
    model: tube
    tube: smooth
    length: 1125 mm
    inside: &gas
      fluid: [constant, methane, viscous]
      velocity: 10.4 m/s
      temperature: 20 degC
      pressure: 105 kPa
    outside: &steam {steam: {pressure: 0.5 MPa}}
  bundle:
    model: bundle
    bundle: even
    resolution: [coarse, medium, fine]
    inside: *gas
    outside: *steam
