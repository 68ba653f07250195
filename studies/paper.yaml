# The study of Kulvait, Málek and Rajagopal by their protocol: order 2, a base mesh and five refinements.
title: The VC notch in titanium alloys, by the paper's protocol
angles: [1..70, 80..180 step 10]
radii: [0.05, 0.01, 0.005, 0.001]
loads: [100 MPa]
models: all
order: 2
levels: 6
tables: [{alpha: 100, rc: 0.001}, {alpha: 100, rc: 0.01}, {alpha: 100, rc: 0.05}, {alpha: 30, rc: 0.01}, {alpha: 60, rc: 0.01}, {alpha: 150, rc: 0.01}]
profiles: [{alpha: 90}]
