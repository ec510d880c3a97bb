from torusqmc.heuristics.best_known import search_in_space
def find_set(n, space, *, seed=0, effort=1, progress=None):
    return search_in_space(n, space, seed, effort, progress)
