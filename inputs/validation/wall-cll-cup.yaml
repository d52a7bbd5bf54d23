# An open box without collisions, where glossy walls pass the stream from one to the next
gas: N2
freestream: {density: 1.0e-13, temperature: 900, speed: 7600, angle_of_attack: 30}
geometry: {shape: stl, file: body-cup.stl, axis: x, origin: file}
wall: {temperature: 300, model: cll, accommodation_normal: 0.4, accommodation_tangential: 0.2}
