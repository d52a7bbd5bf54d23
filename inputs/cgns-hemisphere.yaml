# A hemisphere at Mach 10, on a planar CGNS grid that is revolved about x. The file names its own boundaries.
gas: N2
freestream: {density: 1.0e-5, temperature: 200, mach: 10}
geometry: {shape: mesh, file: ../meshes/hemisphere.cgns, axisymmetric: true}
wall: {temperature: 500}
