-- Tables 4.9, 4.10 and 5.6 to 5.8: each prints the columns that the thesis has. Its "Del" counts every label
-- that is not kept. Where a run lacks that counter, a hybrid's `labels_pruned_pct` is the same figure.

SELECT budget, place, variant, counters['splits']::BIGINT AS splits,
    round(counters['labels'] / counters['splits'])::BIGINT AS labels_per_split,
    coalesce(
        counters['labels_deleted_pct'], if('split_cost' IN map_keys(counters), counters['labels_pruned_pct'], NULL)
    ) AS pruned_pct,
    counters['drone_gap_pct'] AS drone_gap_pct, counters['drone_gap_max_pct'] AS drone_gap_max_pct,
    counters['split_seconds'] AS split_seconds, counters['reoptimise_seconds'] AS reoptimise_seconds,
    counters['local_search_seconds'] AS local_search_seconds,
    counters['drone_customers']::BIGINT AS drone_customers, makespan, status
FROM single_runs
