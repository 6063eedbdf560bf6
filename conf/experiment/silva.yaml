# @package _global_
# "Results on the benchmark set of Silva et al."
sweep_name: silva
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAP-PRP_*,exclude=*_O1_*)
      policy: optimal,return,s_shape,midpoint,largest_gap
      solver: bcp_paper,bcp,compact,regions
