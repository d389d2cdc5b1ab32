"""A Document becomes a file: maths printers, layout, Jinja templates and PDF engines."""
