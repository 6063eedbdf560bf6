# The policy's MILP; for optimal routing, the multi-commodity flow formulation.
name: compact
backend: scip # or highs, gurobi, cplex
warm_start: true # anneal first, and give the backend that plan
model_file: null # also write the model here, as .lp or .mps
indicators: true # false solves and writes big-M rows, as backend=highs always does
max_megabytes: 3300 # the run ends when its model and search take more
node_limit: null # takes the place of the node_limit at the top
