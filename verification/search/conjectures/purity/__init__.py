"""Evidence that a user's function is pure: that it depends on its arguments alone.

`reach` lists all that the function can touch, and holds it against `allowed`. `state` tells whether
a run has changed any of it. Nothing here keeps out code that means to cheat.
"""
