# The models of the benchmarks of laws.
models:
  steel: {law: ramberg-osgood, mu: 80 GPa, tau0: 200 MPa, alpha: 0.5, n: 5, nu: 0.3}
  typed-steel: {law: formula, sigma: "(1 + alpha * (t / tau)^(n - 1)) / (2 * mu)",
                mu: 80 GPa, tau: 200 MPa, alpha: 0.5, n: 5, nu: 0.3}
  steel-energy: {law: formula, energy: "t^2 * (1 / 2 + alpha * (t / tau)^(n - 1) / (n + 1)) / mu + p^2 / (18 * K)",
                 mu: 80 GPa, tau: 200 MPa, alpha: 0.5, n: 5, K: 208 GPa / 1.2}
  limiting-1: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1, nu: 0.3}
  limiting-2: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 2, nu: 0.3}
  bounded-1: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1, bulk: {K: 60 GPa, tau: 500 MPa, a: 1}}
  bounded-2: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 2, bulk: {K: 60 GPa, tau: 500 MPa, a: 2}}
  typed-bounded: {law: formula, sigma: "(1 + (sqrt(2) * t / tau)^a)^(-1 / a) / (2 * mu)",
                  sigma1: "(1 + (abs(p) / tau)^a)^(-1 / a) / (3 * K)", mu: 22 GPa, tau: 500 MPa, a: 1, K: 60 GPa}
