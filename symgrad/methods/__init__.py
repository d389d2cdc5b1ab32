"""One short file per method, the line search, and one loop that owns stopping."""
