"""Bytes to data: JSON with positions, analyser files, correction tables and antenna patterns."""
