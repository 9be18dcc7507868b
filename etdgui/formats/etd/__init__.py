"""The IRS's Electronic Transmitted Documents file: Publication 1346, Part III (2003)."""
