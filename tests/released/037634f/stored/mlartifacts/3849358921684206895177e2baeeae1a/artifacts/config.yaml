instance_file: null
time_limit: 60
seed: 0
output_dir: /WORKING_FOLDER/outputs/2026-12-25_13-47-10_221187/silva_A2_B3_O4_I3_s0_optimal_in_pairs_n_2_c77aa93b
mlflow_experiment: slaprp
memory_limit: null
instance_dir: null
variants: null
sweep_name: null
rerun: false
dry_run: false
grace: 30
workers: null
instance:
  family: silva
  aisles: 2
  bays: 3
  orders: 4
  order_size: 3
  seed: 0
  skus: null
  aisle_pitch: 1
  bay_pitch: 1
  capacity: 2
  fixed_share: 0
policy: optimal
solver:
  name: in_pairs
  command:
  - own/in_pairs.sh
  depends_on:
  - own/*.txt
  n: 2
branching: combined
symmetry: true
