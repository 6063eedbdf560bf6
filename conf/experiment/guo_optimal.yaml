# @package _global_
# Guo's instances under optimal routing, which the paper leaves out. They complete the plans in
# results/, so the limit is one that every proof fits in.
sweep_name: guo_optimal
time_limit: 1800

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAPRP_Guo_*)
      solver: regions
