# A sphere of 1 m diameter at 100 km and orbital speed. Axisymmetric.
gas: air
freestream: {altitude: 100000, speed: 7500}
geometry: {shape: sphere, radius: 0.5}
wall: {temperature: 1000}
