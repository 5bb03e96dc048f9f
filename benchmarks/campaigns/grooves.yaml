# The tubes and flows of the DNS table, in a bore of 100 mm: all of them by `auto`, and half by the
# other models.
tubes:
  A: &tube
    outer_diameter: 104 mm
    wall: 2 mm
    corrugation: {depth: 4 mm, pitch: 90 mm, width: 30 mm, starts: 1}
  B: {<<: *tube, corrugation: {depth: 6 mm, pitch: 60 mm, width: 20 mm, starts: 1}}
  C: {<<: *tube, corrugation: {depth: 2.5 mm, pitch: 100 mm, width: 25 mm, starts: 1}}
  D: {<<: *tube, corrugation: {depth: 1.5 mm, pitch: 50 mm, width: 15 mm, starts: 1}}
  E: {<<: *tube, corrugation: {depth: 3 mm, pitch: 40 mm, width: 30 mm, starts: 2}}
  F: {<<: *tube, corrugation: {depth: 5 mm, pitch: 150 mm, width: 50 mm, starts: 1}}
  G: {<<: *tube, corrugation: {depth: 6 mm, pitch: 50 mm, width: 20 mm, starts: 3}}
  H: {<<: *tube, corrugation: {depth: 3 mm, pitch: 75 mm, width: 25 mm, starts: 4}}
  I: {<<: *tube, corrugation: {depth: 3.5 mm, pitch: 150 mm, width: 15 mm, starts: 1}}
  J: {<<: *tube, corrugation: {depth: 2 mm, pitch: 80 mm, width: 40 mm, starts: 2}}
  K: {<<: *tube, corrugation: {depth: 5 mm, pitch: 80 mm, width: 60 mm, starts: 3}}
  L: {<<: *tube, corrugation: {depth: 3 mm, pitch: 50 mm, width: 20 mm, starts: 2}}
  M: {<<: *tube, corrugation: {depth: 2 mm, pitch: 75 mm, width: 20 mm, starts: 1}}
  N: {<<: *tube, corrugation: {depth: 4.5 mm, pitch: 150 mm, width: 45 mm, starts: 2}}

studies:
  auto_5: &auto {model: periodic, tube: [A, F, G, K, M], reynolds: 5000, prandtl: [0.7, 4]}
  auto_7: {<<: *auto, tube: [E, H, I], reynolds: 7000}
  auto_10: {<<: *auto, tube: [A, B, C, D, N], reynolds: 10000}
  auto_15: {<<: *auto, tube: J, reynolds: 15000}
  auto_20: {<<: *auto, tube: [A, L], reynolds: 20000}
  others_5: &others
    <<: *auto
    tube: [A, F]
    turbulence: [kOmegaSST, v2f, LaunderSharmaKE, SpalartAllmaras, kEpsilon, realizableKE]
  others_7: {<<: *others, tube: H, reynolds: 7000}
  others_10: {<<: *others, tube: [A, B, C], reynolds: 10000}
  others_15: {<<: *others, tube: J, reynolds: 15000}
  others_20: {<<: *others, tube: A, reynolds: 20000}
