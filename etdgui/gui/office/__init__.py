"""The office in the window: set-up, its details, the practice date, and each year's facts."""
