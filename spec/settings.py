"""How a message names a setting, so that it reads rightly in Python and at the command line.

A message spells a setting as Python does, between backquotes: "give a longer `time_limit`", or
'add `ratio="best"`'. The command line respells these as --time-limit and --ratio best when it
prints. So a message is plain text, which may cross to another process or rest in a checkpoint.
"""

import json


def setting(name: str, value: str | int | bool | None = None) -> str:
    """The words that name a setting in a message, with its value if one is given.

    >>> print(setting("time_limit"), setting("drop", "row 5"), setting("header", False))
    `time_limit` `drop="row 5"` `header=False`
    """
    if value is None:
        return f"`{name}`"
    literal = json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
    return f"`{name}={literal}`"
