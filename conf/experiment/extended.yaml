# @package _global_
# The 144 larger instances that the paper's authors published without values.
sweep_name: extended
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAPRP_A*)
      policy: optimal,return
      solver: auto
