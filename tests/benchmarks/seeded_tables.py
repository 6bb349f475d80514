"""How often the reader asks about ordinary tables, misses turned ones, or gives useless advice.

Usage: seeded_tables.py [COUNT]. Advice that does not work ends it with a traceback.
"""

import runpy
import sys
from pathlib import Path

TESTS = runpy.run_path(str(Path(__file__).parents[1] / "front_door/readers/test_seeded_tables.py"))

if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    for name in ("ordinary_fates", "wrong_way_fates", "advice_fates"):
        print(f"{name}: {dict(TESTS[name](count))}", flush=True)
