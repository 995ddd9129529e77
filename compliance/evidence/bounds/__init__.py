"""Upper and lower bounds on an emission, from readings and sweeps. This package holds numbers only, no wording.

A limit names a detector and a reference bandwidth, and laboratories often measure with others. Such a level does not
give the limit's quantity, but it bounds it. A segment of a mask passes if the upper bound is within the limit
everywhere, fails if a lower bound is over it, and is otherwise undecided.

For example, take a limit on the mean power in 1 MHz and an RMS reading of -40 dBm in 100 kHz. A single line would
put -40 dBm in the megahertz, and flat noise -30 dBm. So the reading passes a limit of -30 dBm, fails one of -41 dBm,
and leaves one of -35 dBm undecided.

Start at `masks.mask_bounds`. A "ceiling" is the upper bound from one piece of evidence, and a "floor" a lower bound.
"""
