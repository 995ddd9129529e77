"""A 60 GHz transmitter beside other regions' limits. It is a screening, and gives no verdict."""
