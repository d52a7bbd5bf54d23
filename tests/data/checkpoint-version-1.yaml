# The case of checkpoint-version-1.h5, which holds its step 5.
gas: N2
freestream: {density: 1.0e-5, temperature: 1000, speed: 600}
geometry: {shape: cylinder, radius: 0.05}
wall: {emissivity: 0.8}
mesh: {cells: [6, 4], wall_spacing: 0.02}
velocity_grid: {points: [12, 12]}
solver: {mode: transient, end_time: 2.0e-5, time_step: 2.0e-6, precision: single}
