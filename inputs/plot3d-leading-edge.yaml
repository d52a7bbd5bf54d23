# A wing's leading edge at Mach 10, on a Plot3D grid of its upper half. Loads are for both halves.
gas: N2
freestream: {density: 1.0e-5, temperature: 200, mach: 10}
geometry:
  shape: mesh
  file: ../meshes/leading-edge.p2d
  boundaries: {imin: symmetry, imax: outflow, jmin: wall, jmax: freestream}
wall: {temperature: 500}
