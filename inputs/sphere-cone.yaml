# A 45 degree entry probe at 90 km, whose wall radiates the heat that it takes in. Axisymmetric.
gas: air
freestream: {altitude: 90000, speed: 5000}
geometry:
  shape: sphere-cone
  nose_radius: 0.2
  half_angle: 45
  radius: 0.4
  shoulder_radius: 0.03     # leave it out for a sharp edge
wall: {emissivity: 0.85}
