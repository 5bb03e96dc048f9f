# The default campaign's spiral tube on three meshes: depth 0.04, pitch 0.9 and width 0.3 bores.
tubes:
  spiral:
    outer_diameter: 38 mm
    wall: 2 mm
    corrugation: {depth: 1.36 mm, pitch: 30.6 mm, width: 10.2 mm}

studies:
  meshes: {model: periodic, tube: spiral, reynolds: 20000, prandtl: [0.7, 6], resolution: study}
