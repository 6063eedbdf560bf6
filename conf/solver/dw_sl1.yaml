# Root bound only: the master with SL-1 inequalities.
name: dw_sl1
