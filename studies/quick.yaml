# A few geometries of the paper's study, by its protocol.
title: Quick study of the VC notch
angles: [30, 60, 90, 100, 150]
radii: [0.05, 0.01]
models: all
order: 2
levels: 6
