# A baseline: SKUs fill aisle after aisle, the most ordered first.
name: within_aisle
