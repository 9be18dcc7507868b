"""Plain facts about filings, and the means to judge them. Knows no file format, store or window."""
