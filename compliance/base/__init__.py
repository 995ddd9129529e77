"""What every kind of declaration is built from.

A kind has a model, made of the typed `fields` here, which turn "200 mW" into 23.01 dBm. From a model it derives
`facts`, such as the EIRP of each antenna, for rules to compare with limits. A fact may carry `doubts`, whose words are
in the `catalogue`, and can explain itself with `figures`. `second_readings` and `usual` say what else a declaration may
have meant.
"""
