# The structure of a Mach 8 normal shock in nitrogen, with the paper's BGK model. See profile.csv.
gas: N2
model: bgk
freestream: {density: 1.0e-4, temperature: 300, mach: 8}
geometry: {shape: shock}
