# @package _global_
# A verified proof of each optimum of the paper's instances.
sweep_name: proofs
time_limit: 60
proof: true
variants:
  - instance=glob(SLAP-PRP_*) policy=optimal,return,s_shape,midpoint,largest_gap
  - instance=glob(SLAPRP_Guo_*) policy=return,optimal

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      solver: regions
