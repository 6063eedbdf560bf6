names: [Answer, Batching, Bin, Floor, Group, InputError, Instance, Layout, MatrixLayout, Orders, PlanError,
  Program, Progress, Proposal, Result, Route, Step, UnsupportedError, batch, check_bins, evaluate, generate,
  plan, read, read_floor, read_layout, read_orders, read_plan, read_result, read_zones, root_bound, routes,
  solve, write, write_model, write_plan, write_result]
other_names: [layout.Location, routing.policy.START, routing.policy.Service.BACK, routing.policy.Service.FRONT,
  routing.policy.Service.PASS, runners.tracking.Store, solvers.problem.Problem, solvers.search.Search]
parameters:
  Answer: [assignment, bound=None, nodes=0]
  Batching: ['*', status, objective, bound, seconds, policy, method, notes=(), batches, routes]
  Bin: [code, location, zone=None, capacity=1]
  Floor: [layout, bins=<factory>, labels=<factory>, sources=(), notices=()]
  Group: [steps, saving, held_out_saving, required=False]
  InputError: [cause, file=None, line=None]
  Instance: [layout, orders, fixed=None, skus=(), name='instance']
  Layout: [aisles, bays, aisle_pitch=1, bay_pitch=1, blocks=1, depot_aisle=1, capacity=2, end_gap=None,
    depot_cross_aisle=1, depot_offset=0]
  MatrixLayout: [locations, distances, capacity=2]
  Orders: [found, merge_case=False]
  Program: [command, log=None]
  Progress: [seconds, nodes, objective, bound]
  Proposal: [instance, policy, held_out, candidates, moves, seconds, interrupted, fallback, notices, steps=(),
    max_moves=None, held_out_lengths=<factory>, carts=None]
  Result: ['*', status, objective, bound, root_bound=None, nodes=0, cuts=0, seconds=0.0, policy, solver,
    notes=(), timings=<factory>, assignment=<factory>, routes=(), history=()]
  Route: [stops, length]
  Step: [sku, source, target]
  batch: [instance, assignment, capacity, sizes=None, policy='optimal', time_limit=10, seed=0, '*', method='search',
    names=None]
  check_bins: [assignment, layout, bins=None, zones=None, fixed=None]
  evaluate: [instance, assignment, policy='optimal']
  plan: [orders, layout, policy='optimal', '*', bins=None, zones=None, today=None, fixed=None, max_moves=None,
    cart=None, sizes=None, wave=None, holdout=0.2, time_limit=None, seed=0, threads=1, progress=None]
  read: [path]
  read_floor: [locations=None, distances=None, '*', capacity=1, cross_aisle_after=(), depot=None, encoding=None,
    skip_incomplete=False, '**fields']
  read_layout: [path, '**overrides']
  read_orders: [path, '*', order_column=None, sku_column=None, quantity_column=None, date_column=None,
    location_column=None, format='auto', encoding=None, delimiter=None, sheet=None, date_order=None, merge_case=False,
    skip_incomplete=False, fill_down=False, where=(), picks=None, same_number=None]
  read_plan: [path, layout, '*', encoding=None, spelling=<class 'str'>, today=None]
  read_result: [path]
  read_zones: [path, floor, encoding=None, spelling=<class 'str'>]
  root_bound: [instance, formulation, policy='optimal']
  routes: [instance, assignment, policy='optimal']
  solve: [instance, policy='optimal', solver='auto', time_limit=None, seed=0, branching='combined', symmetry=True,
    progress=None, '**options']
  write: [instance, path]
  write_model: [instance, path, policy='optimal', solver='compact', indicators=True]
  write_plan: [assignment, path]
  write_result: [result, path]
  generate.silva: [aisles=3, bays=5, orders=5, order_size=3, seed=0, skus=None, aisle_pitch=1, bay_pitch=1,
    capacity=2, fixed_share=0]
  generate.guo: [orders=50, free_share=0.2, seed=0, aisles=2, bays=5, max_order_size=8, skus=None]
  analysis.runs.frame: [records]
  analysis.runs_csv.read: [path]
  analysis.selection.select: [runs, time_limit=None]
  batching.batch_waves: [router, stops, start, sizes, wave_start=None, batch_of=None, effort=0, seed=0]
  errors.check_limits: [method, sizes]
  errors.whole_number: [name, value, least=1, most=inf]
  routing.policy.Move: [source, service, target, crossings=()]
  routing.policy.Place: [block, blocks, depot_cross_aisle, at_depot]
  routing.policy.Policy: [moves, is_final, sequence=None, blocks=1, is_shortest=False, inner_service=None]
  runners.tracking.Store.records: [self]
  solvers.problem.Problem.length: [self, plan]
  solvers.search.Search.offer: [self, plan]
  solvers.search.Search.raise_bound: [self, bound]
  solvers.search.Search.tick: [self]
  solvers.solver.Solver: [run, settings=<class 'slaprp.solvers.solver.NoSettings'>, check=<function>,
    relaxation=False, start=None, forks=False, seeks_plans=False]
  Batching.summary: [self]
  Orders.spelling: [self, code]
  Proposal.interval: [self, other]
  Proposal.saving: [self, other]
  Proposal.verdict: [self]
  Result.summary: [self]
attributes:
  Answer: [assignment, bound, nodes]
  Batching: [batches, bound, gap, method, notes, objective, policy, routes, seconds, status, summary]
  Bin: [capacity, code, location, zone]
  Floor: [aisle_and_bay, at, axes, bins, by_location, capacity, find, labels, layout, location, notices,
    sources, unknown, without, zones]
  Group: [held_out_saving, moves, required, saving, steps]
  InputError: []
  Instance: [fixed, layout, name, orders, skus, turnover]
  Layout: [aisle_pitch, aisle_size, aisles, arguments, bay_pitch, bays, block_length, blocks, capacities,
    capacity, crossing, depot_aisle, depot_cross_aisle, depot_crossing, depot_offset, depths, distances,
    end_gap, first_bay_depth, from_depot, front_bays, has_aisles, index, name, point, require_aisles,
    size, subaisles, tour_pieces]
  MatrixLayout: [arguments, blocks, has_aisles, index, name, require_aisles, tour_pieces]
  Orders: [locations, spelling]
  Program: [command, log]
  Progress: [bound, gap, nodes, objective, seconds]
  Proposal: [assignment, best_rule, bins, candidates, carts, curve, fallback, held_out, held_out_lengths,
    instance, interrupted, interval, max_moves, moves, notices, policy, saving, seconds, steps, verdict]
  Result: [assignment, bound, cuts, gap, history, nodes, notes, objective, policy, root_bound, routes,
    seconds, solver, status, summary, timings]
  Route: [length, stops]
  Step: [sku, source, target]
  routing.policy.Move: [crossings, service, source, target]
  routing.policy.Place: [at_depot, block, blocks, depot_cross_aisle]
  routing.policy.Policy: [blocks, extent, has_moves, inner_service, is_final, is_shortest, moves, sequence]
  solvers.solver.Solver: [check, forks, relaxation, run, seeks_plans, settings, start]
solvers: [bcp, bcp_paper, compact, mtz, mcf, dp, regions, aisles, heuristic, random, nearest, within_aisle,
  across_aisle, lp, lp_mcf, dw, dw_sl1, dw_sl]
policies: [optimal, return, s_shape, midpoint, largest_gap]
flags:
  run: [--cfg, --config-dir]
  plan: [--aisle-pitch, --aisles, --bay-pitch, --bays, --blocks, --capacity, --cart, --cart-counts, --cross-aisle-after,
    --date-column, --date-order, --delimiter, --depot, --depot-aisle, --depot-cross-aisle, --depot-offset,
    --distances, --encoding, --end-gap, --example, --fill-down, --first-bin, --fixed, --format, --help,
    --holdout, --keep-zones, --layout, --location-column, --locations, --max-moves, --merge-case, --minutes-per-move,
    --order-column, --orders-per-day, --out, --picks, --policy, --quantity-column, --same-number, --seed,
    --sheet, --skip-incomplete, --skip-unknown-bins, --sku-column, --threads, --time-limit, --today, --unit,
    --walking-speed, --wave, --where, --zones]
  check: [--aisle-pitch, --aisles, --bay-pitch, --bays, --blocks, --capacity, --cross-aisle-after, --date-column,
    --date-order, --delimiter, --depot, --depot-aisle, --depot-cross-aisle, --depot-offset, --distances,
    --encoding, --end-gap, --fill-down, --first-bin, --fixed, --format, --help, --keep-zones, --layout,
    --location-column, --locations, --merge-case, --order-column, --picks, --policy, --quantity-column,
    --same-number, --sheet, --skip-incomplete, --skip-unknown-bins, --sku-column, --today, --unit, --where,
    --zones]
  example: [--help]
  batch: [--aisle-pitch, --aisles, --bay-pitch, --bays, --blocks, --capacity, --cart, --cart-counts, --cross-aisle-after,
    --date-column, --date-order, --day, --delimiter, --depot, --depot-aisle, --depot-cross-aisle, --depot-offset,
    --distances, --encoding, --end-gap, --fill-down, --format, --help, --layout, --location-column, --locations,
    --merge-case, --order-column, --out, --picks, --policy, --quantity-column, --same-number, --seed,
    --sheet, --skip-incomplete, --sku-column, --time-limit, --unit, --wave, --where]
  fetch: [--extended-source, --help, --source]
  tables: [--experiment, --help, --methods, --out, --runs, --setting, --sweep, --time-limit, --where]
  tune: [--config-dir, --help, --measure, --seed, --test, --test-share, --trials]
  ui: [--help, --port]
  export: [--help, --plans, --unproved]
  import: [--experiment, --help]
  sync: [--experiment, --help]
config_keys:
  batching/first_come: [batching, batching.method]
  batching/savings: [batching, batching.method]
  batching/search: [time_limit, batching, batching.method, batching.cart, batching.sizes, batching.storage,
    batching.storage_time_limit]
  branching/combined: [branching]
  branching/location: [branching]
  config: [instance_file, time_limit, seed, output_dir, mlflow_experiment, memory_limit, instance_dir,
    variants, sweep_name, rerun, dry_run, grace, workers]
  experiment/ablation: [sweep_name, time_limit, variants]
  experiment/batching: [sweep_name, time_limit]
  experiment/bounds: [sweep_name, time_limit]
  experiment/branching: [sweep_name, time_limit]
  experiment/extended: [sweep_name, time_limit]
  experiment/extended_rules: [sweep_name, time_limit]
  experiment/guo: [sweep_name, time_limit]
  experiment/guo_optimal: [sweep_name, time_limit]
  experiment/guo_roots: [sweep_name, time_limit]
  experiment/heuristic: [sweep_name, time_limit]
  experiment/one_order: [sweep_name, time_limit]
  experiment/paper_branching: [sweep_name, time_limit, variants]
  experiment/silva: [sweep_name, time_limit]
  experiment/smoke: [sweep_name, time_limit]
  instance/builtin: [orders]
  instance/guo: [family, orders, free_share, seed, aisles, bays, max_order_size, skus]
  instance/silva: [family, aisles, bays, orders, order_size, seed, skus, aisle_pitch, bay_pitch, capacity,
    fixed_share]
  policy/largest_gap: [policy]
  policy/midpoint: [policy]
  policy/optimal: [policy]
  policy/return: [policy]
  policy/s_shape: [policy]
  solver/across_aisle: [name]
  solver/aisles: [name, first_plan, threads]
  solver/auto: [name]
  solver/bcp: [name, start, pricing, ascent, smoothing, fixing, early_branching, route_branching]
  solver/bcp_paper: [name, cuts, aisle_threshold, cut_depth, cut_rounds, cut_violation, cuts_per_order,
    first_plan]
  solver/compact: [name, warm_start, model_file, indicators, max_megabytes]
  solver/dp: [name]
  solver/dw: [name]
  solver/dw_sl: [name]
  solver/dw_sl1: [name]
  solver/heuristic: [name, moves_per_sku, threads]
  solver/lp: [name, max_megabytes]
  solver/lp_mcf: [name, max_megabytes]
  solver/mcf: [name, warm_start, model_file, max_megabytes]
  solver/mtz: [name, warm_start, model_file, max_megabytes]
  solver/nearest: [name]
  solver/random: [name]
  solver/regions: [name, first_plan, twins, threads]
  solver/within_aisle: [name]
  symmetry/off: [symmetry]
  symmetry/on: [symmetry]
