"""Certificates as files. All code that reads or writes one is here.

- `loading` opens a file of any version, and checks it against its schema.
- `of_search` and `of_best` turn each command's certificate into JSON and back.
- `refutations` has the one-line notation for the lemmas inside a certificate of `search`.

Nothing here judges a proof. The checkers are in `spec/certificates`, and the programs that make
lemmas with a solver are in `verification/search/certifying`.
"""
