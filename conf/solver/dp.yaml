# A dynamic program over sets of free SKUs, for return routing.
name: dp
