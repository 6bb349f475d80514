"""Look for an algorithm's failures at the corners, which random values miss.

`families` tries the instances that are known to be tight. `climbing` finds new ones: `recording`
runs the code once and writes down its comparisons, and `programs` finds the worst values that
compare in the same way. All this only proposes. A run on exact numbers judges each instance.
"""
