"""The file of Forms W-4 that Revenue Procedure 98-26 describes."""
