"""Turn z3's reasoning into lemmas that `spec.certificates` can check. Nothing here is trusted."""
