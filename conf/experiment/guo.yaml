# @package _global_
# "Results for the benchmark set of Guo et al."
sweep_name: guo
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAPRP_Guo_*)
      policy: return
      solver: bcp_paper,bcp,compact,dp
