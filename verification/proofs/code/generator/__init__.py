"""The generator of proof obligations from Python text. It is trusted, so read it in this order.

| File | Says |
|---|---|
| `source` | Which text a function runs, and what its names mean |
| `values` | How Python's numbers and containers are written as terms |
| `contracts` | What is claimed of a function, and what its proof supplies |
| `paths` | What is known at a point of the text, and what must be shown there |
| `built_ins` | What the few built-in functions and the chooser do |
| `modelled` | Which text of the run and the chooser that is about |
| `expressions` | What each expression gives, and when it raises nothing |
| `changes` | What an assignment does, and a change in place |
| `run_calls` | What an assertion demands |
| `loops` | What is known in a loop, and why it ends |
| `statements` | What each statement does |

Whatever these files do not name is refused. Memory is taken to be unlimited.
"""
