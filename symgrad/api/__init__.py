"""The Python functions. Users import them from `symgrad` itself."""
