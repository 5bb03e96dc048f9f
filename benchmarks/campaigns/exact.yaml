# Laminar flows whose solutions are exact. The Graetz tube has Re·Pr·D = 200 m.
fluids:
  oil: {density: 1000 kg/m^3, viscosity: 5 mPa*s, heat_capacity: 2 kJ/kg/K, conductivity: 0.2 W/m/K}

tubes:
  round: {outer_diameter: 24 mm, wall: 2 mm}
  ellipse: {outer_diameter: 24 mm, wall: 2 mm, oval: {aspect: 0.5}}

studies:
  developed: {model: periodic, tube: [round, ellipse], reynolds: 500, prandtl: 0.7}
  graetz:
    model: tube
    tube: round
    length: [0.2 m, 2 m, 10 m, 20 m]
    inside: {fluid: oil, velocity: 5 cm/s, temperature: 300 K, pressure: 1 bar}
    outside: {wall_temperature: 350 K}
