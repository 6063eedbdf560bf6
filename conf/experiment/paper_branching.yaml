# @package _global_
# "Impact of the branching scheme", by the published algorithm.
sweep_name: paper_branching
time_limit: 60
variants: # in one aisle, combined branching is location branching
  - branching=location instance=glob(SLAP-PRP_*,exclude=*_O1_*)
  - branching=combined instance=glob(SLAP-PRP_*,exclude=[*_O1_*,*_A1_*])

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      solver: bcp_paper
      symmetry: off,on
