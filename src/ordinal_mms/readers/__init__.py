"""Files and Python objects in, exact instances out.

The reader is a pipeline. Each step takes what the one before returned, and changes none of it:

    bytes    decoding, workbooks                          → text, or a grid
    text     printed, labelled, latex, brackets, delimited → a grid of cells
    grid     counted_files, tables, wide_tables, long_tables → a draft, with named rows and columns
    object   wrappers, objects (also for JSON)            → a draft
    draft    settling: lines, cells, orientation          → a table of agents, goods and values

`files.py` is the way in. Along the way a step yields remarks (`remarks.py`), which become the
instance's `reading`, or one message with all the questions. `doubts.py` lists what can be asked.
"""
