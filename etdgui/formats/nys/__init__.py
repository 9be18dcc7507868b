"""New York's state records and acknowledgements for tax year 2010 (Publication 85, Part I)."""
