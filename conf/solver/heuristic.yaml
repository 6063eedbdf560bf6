# Simulated annealing, then hill climbing. It proves nothing.
name: heuristic
moves_per_sku: 100000
