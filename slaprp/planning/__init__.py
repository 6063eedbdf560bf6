"""Planning a real warehouse: a plan for its orders, the steps that lead there, and the saving."""
