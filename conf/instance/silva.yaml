# One block, and orders of one size drawn evenly from the SKUs.
family: silva
aisles: 3
bays: 5
orders: 5
order_size: 3
seed: 0
skus: null # one for each slot
aisle_pitch: 1
bay_pitch: 1
capacity: 2
fixed_share: 0
