# The geometries of paper.yaml, with the peak stress and the stress along φ = 0° correct to six digits.
title: The VC notch in titanium alloys, to six digits
angles: [1..70, 80..180 step 10]
radii: [0.05, 0.01, 0.005, 0.001]
loads: [100 MPa]
models: all
accuracy: 1e-6
tables: [{alpha: 100, rc: 0.001}, {alpha: 100, rc: 0.01}, {alpha: 100, rc: 0.05}]
profiles: [{alpha: 90}]
