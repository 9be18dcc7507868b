"""The screens that bring many filings in, or work on many at once."""
