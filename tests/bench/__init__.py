"""A simulated test bench: devices with a known spectrum, measured by a model analyser and then checked.

It shares no code or figures with the product, and reaches it only through `compliance.check`, in `scoring`.
Frequencies are in Hz; levels are in dBm, and powers in mW.
"""
