# Two blocks, most SKUs fixed, and skewed demand. The paper solves these with policy=return.
family: guo
orders: 50
free_share: 0.2
seed: 0
aisles: 2
bays: 5
max_order_size: 8
skus: null # one for each slot
