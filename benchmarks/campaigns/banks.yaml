# Plain banks in air at Re 2,000, 10,000 and 40,000, with pitches of two diameters across.
tubes:
  plain: {outer_diameter: 25 mm, wall: 2 mm}

studies:
  staggered: &staggered
    model: bank
    tube: plain
    bank: &bank {layout: staggered, rows: 20, transverse_pitch: 50 mm, longitudinal_pitch: 43.3 mm}
    inside: {wall_temperature: 30 degC}
    outside: &air
      {fluid: air, velocity: [0.68 m/s, 3.4 m/s, 13.4 m/s], temperature: 40 degC, pressure: 1 atm}
    resolution: study
  inline: &inline
    <<: *staggered
    bank: {<<: *bank, layout: inline, longitudinal_pitch: 50 mm}
    resolution: medium
  inline_on_three_meshes: {<<: *inline, outside: {<<: *air, velocity: 0.68 m/s}, resolution: study}
  inline_held_steady:
    {<<: *inline, outside: {<<: *air, velocity: 3.4 m/s}, wakes: steady, resolution: study}
