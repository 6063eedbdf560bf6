# @package _global_
# "Impact of the branching scheme": the four rules as published, with our other additions.
sweep_name: branching
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAP-PRP_*,exclude=*_O1_*)
      solver.route_branching: "false"
      branching: location,combined
      symmetry: off,on
