# A baseline: the more orders ask for a SKU, the shorter its walk from the depot.
name: nearest
