# A baseline: SKUs fill the first bay of all aisles, then the second, the most ordered first.
name: across_aisle
