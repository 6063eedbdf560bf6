name: bcp

# The paper's parameters, with its values.
cuts: all # SL inequalities: none, sl1 or all
aisle_threshold: 0.25 # combined branching takes an aisle from this score on
cut_depth: 3 # new cuts are separated down to this depth; the pool is checked everywhere
cut_rounds: 6 # at a node
cut_violation: 0.1
cuts_per_order: 500 # active at a time

# Additions. The value that gives the published algorithm is in brackets.
start: annealing # the first plan [hill_climbing]
pricing: auto # an acyclic graph for `optimal` in one block [elementary]
ascent: true # warm up the root's duals without an LP [false]
smoothing: 0.5 # the pull of the best duals so far on those that are priced [0]
fixing: true # rule out places by reduced cost [false]
early_branching: true # stop pricing a node that cannot be closed [false]
route_branching: true # combined branching also asks how far an order walks [false]
