"""What the commands do around the engine: read settings, find files, use every core, and write the output.

The engine checks one declaration and never prints, so the API can share it. For `compliance check lab/ -o r.html`,
`settings` reads `compliance.toml`, `discovery` finds the declarations in `lab/`, `batch` checks and renders each one
(in `workers` if there are many), and `output` replaces `r.html` in one step, if `overwriting` finds no harm in that.
"""
