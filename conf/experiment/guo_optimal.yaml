# @package _global_
# Guo's instances under optimal routing, which the paper leaves out, for the plans in results/.
sweep_name: guo_optimal
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAPRP_Guo_*)
      solver: regions
