# @package _global_
# "Impact of the branching scheme", by the published algorithm.
sweep_name: paper_branching
time_limit: 60

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: glob(SLAP-PRP_*,exclude=*_O1_*)
      solver: bcp_paper
      branching: location,combined
      symmetry: off,on
