models:
  soft: {law: linear, mu: 5 GPa}
  mine: {law: power, mu: 20 GPa, tau0: 0.5 GPa, q: 3}
  limited: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1}
  steel: {law: ramberg-osgood, mu: 80 GPa, tau0: 200 MPa, alpha: 0.5, n: 5}
  measured: {law: table, file: curve.csv, stress_unit: MPa, strain: engineering, strain_unit: percent}
