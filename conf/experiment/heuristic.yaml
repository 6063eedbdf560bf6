# @package _global_
# The heuristic over five seeds, on the cases of `silva`. It ends with its moves, long before the limit.
sweep_name: heuristic
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAP-PRP_*,exclude=*_O1_*)
      policy: optimal,return,s_shape,midpoint,largest_gap
      solver: heuristic
      seed: range(5)
