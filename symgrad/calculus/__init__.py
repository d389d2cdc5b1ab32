"""Values and derivatives of a formula."""
