# What each kind of finding means, for the summary page and the brief. Kinds that share an entry are
# told once. With `quote`, each finding's own first sentence comes before the meaning.
# Their order in the report is that of `Kind`, in scripts/crabstock/findings.py.

- kinds: [not_converged, better_optimum]
  means: >-
    The search for the best fit did not finish. A finished one could give other results.
- kinds: [shortfall, impossible_rates]
  means: >-
    The model needs more crabs to have been caught than it thinks there were. That needs to be
    explained.
- kinds: [open_scale, wild_recruitment]
  means: The model cannot tell how large the stock is, so any harvest in tonnes means little.
- kinds: [heavy_fishing]
  means: >-
    The results rest on fishing that takes nearly all the largest crabs within a month. That is seldom
    possible, and would not be safe.
- kinds: [other_assessment]
  means: >-
    Another program fitted the same model, and its biomass or limit differs from this one's. The
    cause should be found before either is used.
- kinds: [class_width]
  means: >-
    The model's size classes are too wide to follow how the crabs grow or which are legal. The
    stock's status and its long-term harvests may be well out.
- kinds: [chains_disagree]
  means: >-
    Repeated runs of the uncertainty calculation gave different answers. The estimates, their ranges
    and the risks come from those runs.
- kinds: [no_maximum_yield, target_out_of_range]
  means: >-
    The model finds no level of fishing that is too much, at least for some plausible stocks. Its
    limits and long-term harvests are then no guide to what is safe.
- kinds: [starting_state, starting_biomass]
  means: >-
    The data disagree with what was assumed of the stock in its first year. Another start would change
    today's biomass, and so the advice.
- kinds: [moved_baseline]
  quote: true
  means: >-
    Status is measured against that new level. A lower level makes the same stock look healthier, and
    allows a larger harvest.
- kinds: [area_under_limit]
  quote: true
  means: The advice is for the whole stock, and does not protect that area.
- kinds: [retrospective_bias]
  quote: true
  means: Today's figures may err the same way.
- kinds: [self_test, recovery]
  quote: true
  means: The advice may be off in the same way, and less certain than its range suggests.
- kinds: [median_over_best_fit]
  means: >-
    The recommended harvest is likely to be too high. In simulated stocks like this one, it was typically
    too high by about a fifth.
- kinds: [catchability]
  means: >-
    The model holds far more or far fewer crabs than a survey counts. If the survey is right, harvests
    in tonnes are wrong by as much.
- kinds: [best_fit_in_tail]
  means: >-
    Two ways of estimating the advice disagree, since the data leave the stock's size or productivity
    open. Treat the lower figure as the safer one.
- kinds: [prior_conflict]
  means: >-
    The data pull part of the model far from what was known of it beforehand. One or the other is wrong,
    and the results depend on which.
- kinds: [harvest_units, unit, outlier, total, duplicates]
  means: >-
    Some records look like slips: far from their neighbours, in another unit, or counted twice. If they
    are, the results are wrong.
- kinds: [biology, last_class, legal_size, cohorts]
  means: >-
    What was assumed of the crabs' growth, deaths or legal size is unusual, or at odds with the data.
    The results depend strongly on it.
- kinds: [confounded]
  means: >-
    Boats, gear or the season changed with the years, so that catch rates cannot tell that change
    from one in the stock. The trend may be misjudged.
- kinds: [ignored_effort, repeated_effort, zero_catches, cube_root, survey_zeros]
  means: >-
    Catch rates may not follow the stock, because changes in effort or empty catches are not fully
    allowed for. A decline may be hidden.
- kinds: [gap, unrecorded, dropped_records, left_out, filled, unread_column]
  means: >-
    Some records are missing, were left out or were filled in. If they mattered, the harvest or the
    trend is misjudged.
- kinds: [mortality_profile]
  means: >-
    The data favour another rate of natural deaths than the one assumed. That would change how much can
    be taken.
- kinds: [size_shift, inflated_sizes, coarse_sizes]
  means: >-
    The sizes of measured crabs are not well described, or count for too much. They set the level of
    fishing, so the advice could be too high or too low.
- kinds: [runs_test, predictive_p, predictive_coverage]
  means: >-
    The model misses some of the data by more than chance allows. It leaves something out, so the true
    uncertainty is wider than the ranges shown.
- kinds: [hindcast]
  means: >-
    The model forecasts some surveys or catch rates worse than repeating the year before. Give little
    weight to its projections for the next few years.
- kinds: [lone_search, jitter]
  means: >-
    The best fit was hard to find, so there may be a better one with other advice.
- kinds: [on_bound, undetermined, unused_parameter, uninformed, correlation]
  means: >-
    The data say little about some parts of the model, so the results rest more on assumptions than the
    ranges show.
- kinds: [few_draws, divergences, tree_depth]
  means: >-
    The uncertainty calculation was incomplete. That bears most on the ranges and the
    risks.
- kinds: [false_competition]
  means: The model removes somewhat more than was caught, which may bias its biomass a little.
- kinds: [warm_up]
  means: The model's starting stock had not settled, which affects its early years most.
- kinds: [failed_scenarios, failed_peels, failed_steps]
  means: >-
    Some tests of the assessment could not be run, so less is known of how far it rests on its
    assumptions.
- kinds: [setting, encoding]
  means: Some settings or files may not be what the assessor meant. If so, the results will change.
- kinds: [delay_difference, growth_fit, catch_curve, archive]
  quote: true
  means: Treat the results that rest on this with caution.
