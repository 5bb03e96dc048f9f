# Every model in a plain tube, on a grid of Re and Pr between which its error is interpolated.
tubes:
  smooth: {outer_diameter: 104 mm, wall: 2 mm}

studies:
  plain:
    model: periodic
    tube: smooth
    reynolds: [4000, 7000, 17000, 44000, 200000]
    prandtl: [0.7, 4, 20, 100]
    turbulence:
      [kOmegaSST, kEpsilonPhitF+Kays, kEpsilonPhitF, v2f, LaunderSharmaKE, SpalartAllmaras,
       kEpsilon, realizableKE]
