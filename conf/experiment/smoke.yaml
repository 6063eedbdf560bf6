# @package _global_
# About a minute on generated instances.
sweep_name: smoke
time_limit: 5

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      instance: silva
      instance.aisles: 2
      instance.bays: 4
      instance.orders: 3,5
      instance.seed: 0,1,2
      policy: optimal,return,s_shape
      solver: bcp,compact
