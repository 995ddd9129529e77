"""A frequency at which free space takes 40 dB over 1 m and 80 dB over 100 m."""

import math

FREQUENCY = f"{100 * 299_792_458 / (4 * math.pi)} Hz"
