"""Loads rule packs and compares facts with limits. It knows nothing about radio."""
