"""Running times, measured. They are reported, and never change the verdict."""
