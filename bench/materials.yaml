# The models of the benchmarks of plates, shafts and solids.
models:
  elastic: {law: linear, E: 208 GPa, nu: 0.3}
  steel: {law: ramberg-osgood, mu: 80 GPa, tau0: 200 MPa, alpha: 0.5, n: 5, nu: 0.3}
  steep: {law: ramberg-osgood, E: 210 GPa, nu: 0.3, yield_stress: 355 MPa, offset: 0.002, n: 13}
