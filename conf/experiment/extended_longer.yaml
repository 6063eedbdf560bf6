# @package _global_
# Solves again, with six minutes, each case that `extended` or `extended_rules` leaves within 2% of a proof.
# The runs with `verify=false` end without an optimum, and checking their bounds would take hours.
sweep_name: extended_longer
time_limit: 360
tree: true
variants:
  - policy=return proof=true instance=glob([SLAPRP_A3_B10_O20_I10_Z50_*,SLAPRP_A5_B5_O20_I5_*_v3])
  - policy=return proof=true verify=false instance=glob([SLAPRP_A3_B10_O20_I10_Z33_*,SLAPRP_A5_B5_O20_I5_Z33_v2])
  - policy=optimal instance=SLAPRP_A3_B5_O10_I10_Z33_v2,SLAPRP_A3_B5_O10_I10_Z33_v3,SLAPRP_A3_B5_O10_I10_Z50_v2
  - policy=optimal instance=SLAPRP_A3_B5_O20_I3_Z33_v1,SLAPRP_A5_B5_O20_I3_Z50_v1,SLAPRP_A5_B5_O20_I3_Z50_v3
  - policy=optimal instance=SLAPRP_A5_B10_O10_I10_Z33_v3,SLAPRP_A5_B10_O10_I10_Z50_v1,SLAPRP_A5_B10_O10_I10_Z50_v3
  - policy=optimal instance=SLAPRP_A5_B5_O10_I10_Z50_v1
  - policy=s_shape instance=SLAPRP_A3_B10_O10_I10_Z33_v1,SLAPRP_A3_B5_O20_I5_Z33_v1,SLAPRP_A5_B5_O10_I10_Z33_v1
  - policy=midpoint instance=SLAPRP_A5_B10_O10_I10_Z50_v1,SLAPRP_A5_B5_O10_I10_Z33_v1
  - policy=largest_gap instance=SLAPRP_A5_B5_O10_I10_Z33_v1
  # The one exception: after a minute its gap is 3.4%, with a plan 4 above the optimum.
  - policy=optimal instance=SLAPRP_A5_B5_O10_I10_Z50_v2

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      solver: auto
