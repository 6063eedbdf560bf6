# Branch-cut-and-price with our additions. It also takes the paper's parameters, from bcp_paper.
defaults:
  - bcp_paper
  - _self_

name: bcp

# Additions. The value that gives the published algorithm is in brackets.
start: annealing # the first plan [hill_climbing]
pricing: auto # an acyclic graph for `optimal` in one block [elementary]
ascent: true # warm up the root's duals without an LP [false]
smoothing: 0.5 # the weight of the best duals so far in the duals that are priced [0]
fixing: true # rule out placements by reduced cost [false]
early_branching: true # stop pricing a node that cannot be pruned [false]
route_branching: true # combined branching also asks how far an order walks [false]
