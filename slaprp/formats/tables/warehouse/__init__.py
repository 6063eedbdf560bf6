"""The files that describe a warehouse as it is: its bins, distances, stock and zones."""
