"""The manual, and the code that generates its tables."""
