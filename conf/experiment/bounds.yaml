# @package _global_
# "Impact of the formulation on the dual bound". The gaps rest on the optima from regions.
sweep_name: bounds
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAP-PRP_*)
      solver: regions,lp,lp_mcf,dw,dw_sl1,dw_sl
