# @package _global_
# The first of each three extended instances, under the other policies.
sweep_name: extended
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAPRP_A*_v1)
      policy: s_shape,midpoint,largest_gap
      solver: auto
