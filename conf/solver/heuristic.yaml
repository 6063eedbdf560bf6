# Simulated annealing, then hill climbing. It cools over the moves or the time limit, whichever ends
# first, and proves nothing.
name: heuristic
moves_per_sku: 300000
threads: 1  # 0 for one on each core
