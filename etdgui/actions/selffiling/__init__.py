"""A taxpayer on their own: a few questions, one topic at a time, and a packet to mail."""
