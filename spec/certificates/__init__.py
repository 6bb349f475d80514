"""Check, with no solver, a proof that a claim has no counterexample.

`check.py` is the way in. The `facts_*.py` files say what a counterexample would have to satisfy,
and `refutation.py` confirms that nothing does. docs/certificates.md justifies each fact.
"""
