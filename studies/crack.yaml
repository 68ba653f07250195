# An edge crack pulled open, for laws with the same slope at zero. `limiting` bounds the distortion, `bounded` all strain.
title: A mode I crack under a linear, a power and two strain-limiting laws
shape: crack
analysis: [plane-strain, plane-stress]
loads: [50 MPa]
materials: materials/examples.yaml
models: [linear, power, limiting, bounded]
accuracy: 1e-3
tables: none
samples: 100
figures: {show: [crack]}
