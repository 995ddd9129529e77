"""A declaration's measurements, read once into one body that every rule asks."""
