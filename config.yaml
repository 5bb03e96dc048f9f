# The default campaign: the gas preheater's 38×2 mm tube, smooth against spiral.
# Every quantity carries its unit. A list where one value belongs is a sweep, and several lists
# give every combination. docs/config.md lists all the keys.

tubes:                              # under names of your own
  smooth:
    outer_diameter: 38 mm
    wall: 2 mm
    conductivity: 15.5 W/m/K
  spiral:
    outer_diameter: 38 mm
    wall: 2 mm
    conductivity: 15.5 W/m/K
    corrugation:                    # a groove pressed inward through the wall
      depth: 1.36 mm
      pitch: 30.6 mm                # from one groove to the next
      width: 10.2 mm
      starts: 1

bundles:
  small:                            # sizes left out get defaults, which the report lists
    tube: smooth
    shell_diameter: 260 mm
    length: 1125 mm
    layout: triangular
    pitch: 48 mm
    count: 19

studies:
  # Fully developed friction and heat transfer. One flow solution serves every Prandtl number.
  compare:
    model: periodic
    tube: [smooth, spiral]
    reynolds: [10000, 20000, 40000]
    prandtl: [0.7, 6]               # a gas, and water
    # turbulence: auto              # or laminar, or an OpenFOAM model such as LaunderSharmaKE
    # resolution: medium            # or coarse, or fine; or study, to solve all three

  # One real tube of the preheater: gas inside, and steam condensing outside.
  one_tube:
    model: tube
    tube: [smooth, spiral]
    length: 1125 mm
    inside: &gas                    # a YAML anchor, to use these values again below
      fluid: methane                # a chemical's name; see docs/config.md
      velocity: 10.4 m/s            # or mass_flow, or volume_flow
      temperature: 20 degC
      pressure: 105 kPa             # absolute
    outside:                        # or wall_temperature, heat_flux, or coefficient with temperature
      steam:
        pressure: [0.2 MPa, 0.5 MPa]

  # Nineteen such tubes, with their headers and nozzles.
  whole:
    model: bundle
    bundle: small
    inside: *gas
    outside: {steam: {pressure: 0.5 MPa}}
