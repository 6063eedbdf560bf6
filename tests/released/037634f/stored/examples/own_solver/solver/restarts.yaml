name: restarts # the runs' `solver`
function: examples/own_solver/restarts.py:solve # or package.module.function
tries: 200 # every other key is passed to the function
