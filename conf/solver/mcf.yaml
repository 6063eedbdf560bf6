# The multi-commodity flow formulation, in SCIP.
name: mcf
warm_start: true # give SCIP the plan of the heuristic
model_file: null # also write the model here, as .lp or .mps
