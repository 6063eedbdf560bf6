# Root bound only: the linear relaxation of MTZ.
name: lp
