"""Snake filling: every instance has an ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) allocation. This is ours.

docs/snake.md has the proof in words. These files follow it, and are best read in this order:

| File | Shows that |
|---|---|
| `columns` | A sum over a column is a sum over its ℓ pairs |
| `layouts` | A threshold cannot be both covered and defeated |
| `trimming` | An agent's values can be lowered until no bundle of hers exceeds c |
| `weights` | All the goods together weigh much |
| `crowding` | Large goods need many bundles |
| `cores` | The core of a column pays much tax, and weighs little |
| `counting` | So no threshold up to her share is defeated |
| `runs` | A run that leaves an agent waiting defeats her threshold |
| `existence` | There always is a run |
| `safety` | A safe threshold is met, and the share is safe |
| `allocation` | The bags become an allocation of the real goods |
| `tight` | With one bundle fewer, the algorithm fails |
"""
