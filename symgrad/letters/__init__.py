"""Problems whose parameters are left as letters: the same recipes, run on formulas in those letters."""
