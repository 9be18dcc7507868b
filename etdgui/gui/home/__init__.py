"""Home: who is not yet protected, and the list of all filings."""
