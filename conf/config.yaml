defaults:
  - _self_
  - instance: builtin # or silva, guo (generators), or a published file's name without its ending
  - policy: optimal
  - solver: bcp
  - branching: combined
  - symmetry: "on"
  - batching: null # search, savings or first_come: batch the orders, instead of storing the SKUs
  - experiment: null # a versioned grid: smoke, bounds, branching, silva, guo and more
  - override hydra/sweeper: resuming
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

instance_file: null # takes the place of `instance`
time_limit: 7200 # seconds, as in the paper; null for none
node_limit: null # the most nodes that a tree search solves; 1 is the root alone
initial_plan: null # to start from: a result.json, a plan.csv, or a solver such as heuristic
seed: 0
output_dir: outputs/${now:%Y-%m-%d_%H-%M-%S_%f}
mlflow_experiment: slaprp
memory_limit: null # megabytes for one run
tree: false # record the search tree, to look at and to continue
resume: null # the folder of a run with tree=true to continue; in a sweep also true, for all its runs
proof: false # write a proof of the bound
verify: null # check that proof, off the clock; by default whenever there is one

# For sweeps (-m)
instance_dir: null # every .txt and .json file in a folder
variants: null # a list with a string of overrides each; every one runs the whole grid
sweep_name: null # the runs' `sweep` tag
rerun: false # also repeat the runs that the store has
only_unproved: false # skip the runs that are proved under a lower time limit
parts: null # deal the open nodes of `resume` out to this many runs, and gather them
dry_run: false # only list what is missing
grace: 30 # seconds past its time limit after which a run is killed
workers: null # runs at a time; by default what the launcher offers

hydra:
  output_subdir: null
  run:
    dir: .
  sweep:
    dir: ${output_dir}
    subdir: .
  job:
    name: slaprp
    chdir: false
  help:
    app_name: slaprp
