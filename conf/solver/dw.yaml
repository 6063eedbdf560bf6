# Root bound only: the Dantzig-Wolfe master.
name: dw
