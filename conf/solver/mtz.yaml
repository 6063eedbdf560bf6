# Formulation (C) of the paper.
name: mtz
backend: scip # or highs, gurobi, cplex
warm_start: true # anneal first, and give the backend that plan
model_file: null # also write the model here, as .lp or .mps
max_megabytes: 3300 # the run ends when its model and search take more
node_limit: null # takes the place of the node_limit at the top
