# Branch and bound over the orders' walks, with a Lagrangian bound.
name: regions
first_plan: true # run the heuristic before and during the search
twins: true # use the symmetry between interchangeable orders
threads: 1 # in the tree; 0 for one on each core
node_limit: null # takes the place of the node_limit at the top
