models:
  steel: {law: linear, E: 210 GPa, nu: 0.3, density: 7850 kg/m3, expansion: 12e-6 1/K}
  cyclic: {law: ramberg-osgood, E: 206 GPa, nu: 0.3, K: 1184 MPa, n_prime: 0.187, cyclic: masing}
