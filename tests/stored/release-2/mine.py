def best_is_at_most_the_total(valuations):
    return all(max(v) <= sum(v) for v in valuations)
