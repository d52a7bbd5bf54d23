# Argon over a cylinder at Mach 10, Knudsen 0.05, whose wall accommodates little
gas: {name: Ar, viscosity: {reference: 5.0697e-5, temperature: 1000, exponent: 0.734}}
model: es-bgk
freestream: {number_density: 8.494e+19, temperature: 200, speed: 2624}
geometry: {shape: cylinder, radius: 0.1524}
wall: {temperature: 500, model: cll, accommodation_normal: 0.2, accommodation_tangential: 0.3}
solver: {mode: steady}
