# Branch-cut-and-price with our additions. It also takes the paper's parameters, from bcp_paper.
defaults:
  - bcp_paper
  - _self_

name: bcp
threads: 1 # 0 for one on each core

# Additions. The value that gives the published algorithm is in brackets.
start: annealing # the first plan [hill_climbing]
pricing: auto # an acyclic graph for `optimal` in one block [elementary]
ascent: true # solve each master by a first-order method before any LP [false]
smoothing: 0.5 # the weight of the best duals so far in the duals that are priced [0]
fixing: true # rule out placements by reduced cost [false]
early_branching: true # branch as soon as a node cannot be pruned, mostly without an LP [false]
route_branching: true # combined branching also asks how far an order walks [false]
