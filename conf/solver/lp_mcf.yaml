# Root bound only: the linear relaxation of the multi-commodity flow formulation.
name: lp_mcf
