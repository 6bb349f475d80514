"""`best`: the fairest allocation of one table, with proof."""
