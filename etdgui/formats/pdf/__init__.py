"""Printed pages: flowing reports, forms drawn from data, and values on official blanks."""
