"""File formats. They map bytes to field values and back, and know no store."""
