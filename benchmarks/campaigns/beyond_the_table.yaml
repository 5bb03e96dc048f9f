# The default groove beyond the DNS table's Re and Pr, but within those that Vicente measured.
tubes:
  spiral:
    outer_diameter: 104 mm
    wall: 2 mm
    corrugation: {depth: 4 mm, pitch: 90 mm, width: 30 mm}

studies:
  beyond: {model: periodic, tube: spiral, reynolds: [20000, 90000], prandtl: [4, 20, 100]}
