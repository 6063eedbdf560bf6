# @package _global_
# No table needs these optima; they complete the plans in results/.
sweep_name: one_order
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAP-PRP_*_O1_*)
      policy: return,s_shape,midpoint,largest_gap
      solver: regions
