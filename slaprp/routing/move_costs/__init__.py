"""Route lengths that are kept up to date while stops move, for local search."""
