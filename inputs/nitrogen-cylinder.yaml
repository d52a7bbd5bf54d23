# Mach 10 vibrating nitrogen over a cylinder, at a Knudsen number of 0.05. SI units.
gas: N2                     # or O2, Ar, air
model: es-bgk               # or bgk, fokker-planck
freestream:
  density: 3.66e-6          # or number_density, pressure, altitude
  temperature: 200
  mach: 10                  # or speed
geometry: {shape: cylinder, radius: 0.1524}
wall: {temperature: 500}
resolution: normal          # or coarse, fine
