"""Modernized e-File: XML, ZIP and MIME. Source: the MeF Submission Composition Guide (2013)."""
