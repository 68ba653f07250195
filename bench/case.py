"""The benchmark's case, shared by the driver and the peers. Stresses are in units of the load F."""

import math

ALPHA = 100.0
RC = 0.001
LOAD = 100e6
TAU0 = 0.5e9 / LOAD
# The exponent q of the seven distinct problems; the modulus does not change the stress.
MODELS = {"LIN2": 2.0, "NLB1": 2.23, "NLB2": 2.49, "NLB3": 2.99, "NLS1": 7.65, "NLS2": 9.15, "NLS3": 15.68}

HALF_ANGLE = math.radians(ALPHA / 2)
CENTRE_X = 0.5 / math.tan(HALF_ANGLE) - RC / math.sin(HALF_ANGLE)
TIP_X = CENTRE_X + RC
