"""What becomes of files that are dropped on the editor.

`storing` puts them below the declaration's folder. `proposing` says what accepting them would change: `measurements`
asks `draft`, and `patterns` offers antenna patterns. The browser holds the person's choices, and posts them each time.
"""
