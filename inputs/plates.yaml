# Couette flow of argon between a cold and a hot plate, about 10 mean free paths apart.
gas: Ar
freestream: {density: 1.0e-4, temperature: 300}     # the mean density, and the starting temperature
geometry: {shape: plates, gap: 0.01}
wall:
  low: {temperature: 300, speed: -150}
  high: {temperature: 600, speed: 150}
