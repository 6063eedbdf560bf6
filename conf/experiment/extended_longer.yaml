# @package _global_
# Solves again, with six minutes, each case that `extended` leaves within 2% of a proof.
# Some runs have `verify=false`, as checking takes up to eight times as long as such a search.
sweep_name: extended_longer
time_limit: 360
tree: true
variants:
  - policy=return proof=true instance=glob([SLAPRP_A3_B10_O20_I10_Z50_*,SLAPRP_A5_B5_O20_I5_Z50_v3])
  - policy=return proof=true verify=false instance=glob(SLAPRP_A3_B10_O20_I10_Z33_*)
  - policy=return proof=true verify=false instance=SLAPRP_A5_B5_O20_I5_Z33_v2,SLAPRP_A5_B5_O20_I5_Z33_v3
  - policy=optimal instance=SLAPRP_A3_B5_O10_I10_Z33_v2,SLAPRP_A3_B5_O10_I10_Z33_v3,SLAPRP_A3_B5_O10_I10_Z50_v2
  - policy=optimal instance=SLAPRP_A3_B5_O20_I3_Z33_v1,SLAPRP_A3_B5_O20_I3_Z50_v2
  - policy=optimal instance=SLAPRP_A5_B5_O20_I3_Z50_v1,SLAPRP_A5_B5_O20_I3_Z50_v3,SLAPRP_A5_B5_O10_I10_Z50_v1
  - policy=optimal instance=SLAPRP_A5_B10_O10_I10_Z33_v3,SLAPRP_A5_B10_O10_I10_Z50_v1,SLAPRP_A5_B10_O10_I10_Z50_v3

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      solver: auto
