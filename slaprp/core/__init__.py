"""What every search needs: the clock, rounding, the best solution, the LP and child processes."""
