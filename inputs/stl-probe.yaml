# An entry probe from an STL file, at 100 km, Mach 8 and 10 degrees. A 3D run, on half the body.
gas: air
freestream: {altitude: 100000, mach: 8, angle_of_attack: 10}
geometry:
  shape: stl
  file: ../meshes/probe.stl
  scale: 0.001              # the file is in millimetres
  axis: z                   # from nose to rear
wall: {temperature: 500}
