"""A product: every mode of one piece of equipment, in one file, with one verdict.

It has no facts of its own. Each mode's keys are laid over the product's, which gives a transmitter, and that is judged
like any other. With `"power": {"duty": "50 %"}` on the product and `"power": {"rated": "4 mW"}` on a mode, the mode has
both. Only exposure joins the modes: that of different categories adds.
"""

from compliance.base.facts import Kind
from compliance.base.fields import Model
from compliance.base.parts import Composite
from compliance.kinds.product.model import Product
from compliance.kinds.product.modes import split_modes
from compliance.kinds.product.together import combine_modes

KIND = Kind(Product, Model, {}, composite=Composite(split_modes, combine_modes))
