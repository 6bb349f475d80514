"""The start of the `ordinal-mms` command, and of `python -m ordinal_mms`."""

import os


def run() -> None:
    """Load the command and run it. If even loading fails, Python's own status would be 1."""
    try:
        from ordinal_mms.cli.app import main
    except Exception as error:
        try:
            os.write(2, f"Error: ordinal-mms could not be loaded: {error!r}\n".encode())
        finally:
            os._exit(4)  # A fault, and no verdict.
    main()


if __name__ == "__main__":
    run()
