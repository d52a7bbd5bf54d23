# Hot nitrogen with cold vibration relaxes in a periodic box. See the temperatures in history.csv.
gas: N2
model: bgk
freestream: {density: 1.0e-3, temperature: 5000}
geometry: {shape: box, size: 1.0e-3}
initial: {temperature_vibrational: 300}
solver: {mode: transient, end_time: 1.0e-6}
