# An Apollo-shaped capsule at 110 km and Mach 10. The angle of attack makes it a 3D run, on half the body.
gas: air
freestream: {altitude: 110000, mach: 10, angle_of_attack: 20}
geometry:
  shape: capsule
  nose_radius: 4.694        # of the heat shield
  radius: 1.956
  shoulder_radius: 0.196
  aft_angle: 33
  aft_radius: 0.232         # of the cap on the apex
wall: {temperature: 600}
