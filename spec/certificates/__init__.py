"""The checkers of certificates. They need no solver, and trust nothing in a search.

A certificate of `search` proves that a claim has no counterexample. Read its checker in this order:

1. `check` is the way in. It builds the facts of each step, and has them refuted.
2. `linear` is the language in which facts are stated.
3. The `facts_*` modules say what any counterexample would satisfy. Each fact has a label, such as
   F2, under which docs/certificates.md justifies it too.
4. `refutation` confirms, lemma by lemma, that no real numbers satisfy the facts.

A certificate of `best` proves that no allocation of one table exceeds some ratio. `tables` checks
its partitions, and `weighings` checks its proof.
"""
