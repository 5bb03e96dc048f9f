# Which groove is best in the preheater's tube? 24 shapes in its gas, ranked at equal pumping power.

tubes:
  spiral:
    outer_diameter: 38 mm
    wall: 2 mm
    corrugation:
      depth: [0.5 mm, 0.9 mm, 1.36 mm, 2 mm]
      pitch: [15 mm, 22 mm, 30.6 mm]
      width: 10.2 mm
      starts: [1, 3]

studies:
  grooves:
    model: periodic
    tube: spiral
    reynolds: 20000                 # methane at 10.4 m/s
    prandtl: 0.7
