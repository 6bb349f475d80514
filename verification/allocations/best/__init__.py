"""The fairest allocation of one table: first the best ratio, then one that wastes nothing.

Valuations here are coprime whole numbers, so agents who agree up to scale have equal rows.
"""
