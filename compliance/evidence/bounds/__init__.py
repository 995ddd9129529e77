"""The arithmetic of evidence: from levels in dBm to a pair of bounds. It holds no wording."""
