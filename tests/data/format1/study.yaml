title: A sample
shape: vc
angles: [30..60 step 15, {from: 90, to: 92}]
radii: [0.01, 5 mm]
loads: [50 MPa, 100 MPa]
models: [LIN2, measured]
materials: materials.yaml
order: 2
levels: 2
keep: finest
tables: [{alpha: 90}]
profiles: none
figures: {case: {alpha: 45, rc: 0.01}, models: [measured]}
