# A baseline: every SKU in a random slot.
name: random
