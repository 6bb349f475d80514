"""Users' code has one meaning: the function as written, with every number exact.

`/` is exact division, and `0.1` is 1/10. To that end the code is compiled again, as pytest does for
assertions, and the copy runs everywhere: on samples, on unknowns and in replays.

    syntax, instructions   put calls of the hooks into source code, or into code that has no source
    hooks, library         decide what to do from the object at hand, however it was spelled
    rational, interval     the numbers that take the place of floats
    machine                watches the numbers that stay as they are: numpy's, and decimals
    remarks                what the hooks noticed in one run, which may bar a proof or a refutation
"""
