"""Test someone else's share solver or allocation algorithm.

`campaign` runs the whole test. Each case takes this path:

1. `generator` draws it, inside the user's `domain`, unless the `budget` rations its like.
2. `examiner` puts it to the `implementation`, which runs as a `child` process.
3. `judge` holds the reply against the `oracle`, which knows the shares.
4. `findings` shrinks a failure, reproduces it, and keeps one for each cause.

Before the verdict, `cliffs` looks into the smallest case that timed out.
"""
