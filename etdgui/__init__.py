"""US tax extensions and their stand-alone forms."""
