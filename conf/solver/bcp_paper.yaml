# Branch-cut-and-price as published, with none of our additions, and the paper's parameters.
name: bcp_paper
cuts: all # SL inequalities: none, sl1 or all
aisle_threshold: 0.25 # combined branching takes an aisle from this score on
cut_depth: 3 # new cuts are separated down to this depth; the pool is checked everywhere
cut_rounds: 6 # rounds of cuts on several locations, at each node
cut_violation: 0.1 # the least for a cut; less gives stronger bounds, and larger masters
cuts_per_order: 500 # in the master at one time
first_plan: true # search for a good plan before the root
branch: null # plug-ins, each as my/rules.py:my_function; see docs/plug-ins.md
separate: null
find_plan: null
rank: null
node_limit: null # takes the place of the node_limit at the top
