_target_: hydra_plugins.slaprp_sweeper.ResumingSweeper
params: null
