"""Tunes a solver with Optuna on some instances, and confirms the result on others: tuning.py [TRIALS]."""

import sys
from pathlib import Path

import optuna

import pdsbench

SOLVER = f"{Path(__file__).with_name('nearest_by_drone.py')}:solve"
TRAINING = {"generate": {"customers": 15, "seed": 0, "count": 4}}
HELD_OUT = {"generate": {"customers": 15, "seed": 100, "count": 12}}


def run(instances, settings, folder):
    variants = [{"name": name, "solver": SOLVER, "params": params} for name, params in settings.items()]
    campaign = {"instances": instances, "variants": variants, "budget": {"iterations": 10}}
    if pdsbench.run_campaign(campaign, folder, quiet=True).failed:
        raise RuntimeError(f"Some runs failed: see `pdsbench table {folder} failures`.")
    return pdsbench.open_results(folder, variants=list(settings))


def mean_makespan(trial):
    params = {"noise": trial.suggest_float("noise", 0.01, 3, log=True)}
    with run(TRAINING, {f"trial-{trial.number}": params}, "results/tuning") as results:
        return results.sql("SELECT avg(makespan) FROM runs").rows[0][0]


study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
study.optimize(mean_makespan, n_trials=int(sys.argv[1]) if sys.argv[1:] else 20)
print("Best on the training instances:", study.best_params)

# The best of many trials flatters itself, so only instances that it has not seen can tell.
with run(HELD_OUT, {"tuned": study.best_params, "default": {}}, "results/confirmation") as results:
    print(results.compare(baseline="default"))
