load: 40 MPa
boundaries:
  top: {traction: F * (1 + x / 2)}
  bottom: {displacement: 0}
regions:
  core: steel
