# @package _global_
# Whether the master with all SL inequalities closes Guo's instances without branching.
sweep_name: guo_roots
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAPRP_Guo_*)
      policy: return
      solver: dw_sl
