"""The renderers: a view as text for a terminal, as a page, or as a table in a notebook."""
