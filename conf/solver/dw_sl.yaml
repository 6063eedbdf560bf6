# Root bound only: the master with all SL inequalities violated by 0.01.
name: dw_sl
