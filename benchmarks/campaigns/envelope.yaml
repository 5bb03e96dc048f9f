# The corners of the range over which periodic runs must converge untouched. Every case should
# come out `ok`.
tubes:
  smooth: {outer_diameter: 38 mm, wall: 2 mm}
  deep:
    outer_diameter: 38 mm
    wall: 2 mm
    corrugation: {depth: 2.04 mm, pitch: 30.6 mm, width: 10.2 mm}
  three_start:
    outer_diameter: 57 mm
    wall: 3.5 mm
    corrugation: {depth: 3 mm, pitch: 24 mm, width: 8 mm, starts: 3}
  four_start:
    outer_diameter: 38 mm
    wall: 2 mm
    corrugation: {depth: 2.04 mm, pitch: 10.2 mm, width: 5.44 mm, starts: 4}
  twisted: {outer_diameter: 38 mm, wall: 2 mm, oval: {aspect: 0.6, twist: 300 mm}}

studies:
  corners:
    model: periodic
    tube: [smooth, deep, three_start, four_start, twisted]
    reynolds: [100, 2000, 5000, 20000, 200000]
    prandtl: [0.4, 100]
