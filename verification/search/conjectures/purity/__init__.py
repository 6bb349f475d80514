"""Evidence that a user's function is pure, and treats unknowns as it treats numbers.

`reach` lists all that the function can touch and holds it against `allowed`. `watch` checks, on
each path, what reading the code cannot settle. Nothing here keeps out code that means to cheat.
"""
