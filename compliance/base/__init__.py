"""What every kind is built from: typed fields, facts, doubts and exhibits."""
