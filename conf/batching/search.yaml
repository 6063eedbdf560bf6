# @package _global_
# The run divides the orders into batches. The SKUs are stored first, outside the time limit.
time_limit: 10
batching:
  method: search
  cart: 8 # what a cart holds
  sizes: orders # what the cart's capacity counts: orders, or their lines
  storage: nearest # the storage rule or solver that stores the SKUs, with its default settings and seed 0
  storage_time_limit: 60 # seconds
