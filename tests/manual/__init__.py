"""What writes the generated parts of the manual and of `schemas/`, and the published figures that both use."""
