"""Measured emissions, shared by transmitters and satellite-IF equipment."""
