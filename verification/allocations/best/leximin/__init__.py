"""The most even allocation: raise the least ratio, then the next least, and so on. It is ours.

`ranking` defines that order, and `search` is the way in. It settles one level after another with
the exact allocator. Wherever it can, it settles all levels at once instead: `listing` lists the
few bundles that each agent could have, and `joining` finds the best way to put them together.
"""
