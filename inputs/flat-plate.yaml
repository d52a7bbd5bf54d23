# A sharp plate along a Mach 8 stream of nitrogen, 50 mean free paths long. Loads are per metre of span.
gas: N2
freestream: {density: 3.0e-5, temperature: 200, mach: 8}
geometry: {shape: flat-plate, length: 0.1}
wall: {temperature: 300}
