# The stock turbulence models over the range that Vicente, García and Viedma (2004) tested: depths
# of 0.02 to 0.06 bores and pitches of 0.6 to 1.2. The groove's width is not in their correlation;
# here it is a third of the pitch.

tubes:
  smooth: &plain {outer_diameter: 104 mm, wall: 2 mm}
  close:
    <<: *plain
    corrugation: {depth: &depths [2 mm, 4 mm, 6 mm], pitch: 60 mm, width: 20 mm}
  middle: {<<: *plain, corrugation: {depth: *depths, pitch: 90 mm, width: 30 mm}}
  wide: {<<: *plain, corrugation: {depth: *depths, pitch: 120 mm, width: 40 mm}}

studies:
  dns:
    model: periodic
    tube: smooth
    reynolds: &reynolds [17000, 44000]
    prandtl: [1, 4]
    turbulence: &models
      [kOmegaSST, kEpsilonPhitF, v2f, LaunderSharmaKE, SpalartAllmaras, kEpsilon, realizableKE]
  vicente:
    model: periodic
    tube: [close, middle, wide]
    reynolds: *reynolds
    prandtl: 4
    turbulence: *models
    resolution: coarse
