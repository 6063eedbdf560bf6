# @package _global_
# A verified proof of each extended case that `extended` proves under `return` within its minute.
sweep_name: extended_proofs
time_limit: 180
proof: true
variants:
  - instance=glob(SLAPRP_A*,exclude=[SLAPRP_A3_B10_O20_I10_*,SLAPRP_A5_*_O20_I10_*,SLAPRP_A5_B5_O20_I5_*])
  - instance=SLAPRP_A5_B5_O20_I5_Z50_v1,SLAPRP_A5_B5_O20_I5_Z50_v2

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      policy: return
      solver: aisles
