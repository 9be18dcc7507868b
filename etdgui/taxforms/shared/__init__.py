"""Sections and rules that several forms use."""
