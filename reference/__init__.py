"""The paper's algorithms, with one function for each step, in its order and with its symbols.

They are handed partitions and never solve for them. Agents and goods count from 0. Each takes a
`Run`, whose chooser settles whatever the paper leaves open, and whose `require` asserts the paper's
claims as the algorithm goes.

    Paper                       Start at
    Algorithm 1, Section 3.3    lone_divider.py, with matching.py and witness_divider.py
    Algorithm 2, Theorem 1      balanced/algorithm.py, with scaling.py and ordering.py
    Algorithm 3, Theorem 2      bidirectional.py
    Algorithm JS, Theorem 3     bin_covering/share.py
    Appendices A to D           greedy.py, two_thirds.py, unidirectional.py, responsive.py

Plain filling and snake filling are ours, and so is whatever else says so.
"""
