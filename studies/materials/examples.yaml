# The models of the studies tension, crack and charts. They are examples, and no measured material.
models:
  linear:   {law: linear, mu: 22 GPa, nu: 0.3}
  power:    {law: power, mu: 22 GPa, tau0: 200 MPa, q: 3, nu: 0.3}
  limiting: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1, nu: 0.3}
  bounded:  {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1, bulk: {K: 47.6667 GPa, tau: 500 MPa, a: 1}}
