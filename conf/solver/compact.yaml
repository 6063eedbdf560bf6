# The policy's MILP in SCIP; for optimal routing, the multi-commodity flow formulation.
name: compact
warm_start: true # give SCIP the plan of the heuristic
model_file: null # also write the model here, as .lp or .mps
