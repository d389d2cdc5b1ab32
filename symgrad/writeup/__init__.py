"""Results become a Document, which knows no format."""
