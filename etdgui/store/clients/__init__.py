"""Clients, with their recorded payments, their status reports, and the confirmed rules of their states."""
