# Branch and bound with a Lagrangian bound that solves each aisle whole. For few, long orders.
name: aisles
first_plan: true # anneal before and during the search
threads: 1 # for exact pricing and probes; 0 for one on each core
node_limit: null # takes the place of the node_limit at the top
