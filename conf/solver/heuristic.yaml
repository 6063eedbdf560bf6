# Simulated annealing, large moves, then hill climbing. It ends with the moves or the time limit,
# and proves nothing.
name: heuristic
moves_per_sku: 300000
threads: 1 # for the large moves; 0 for one on each core
