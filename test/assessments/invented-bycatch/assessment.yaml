format: 1
model: production
title: An invented porpoise in gill nets
source: Invented. The data are simulated from r = 0.04, K = 9,000, 0.0000055 for each net day and 0.0001 for each trawler.
unit: porpoises
years: {first: 1970, present: 2024, last: 2040}
report:
  abundance: [2016, 2024, 2040]
  depletion: [2024, 2040]

stocks:
  Bay: {r: {uniform: [0.01, 0.08]}, target: aerial}

effects:
  # Effort after 2024 is the fishery's plan.
  nets:
    {type: deaths, of: Bay, size: {log_uniform: [0.0000005, 0.00005]}, file: gill-nets.csv, names: {value: net_days}}

observations:
  aerial: {type: absolute, of: Bay, year: 2016, estimate: 4900, cv: 0.22}
  acoustic: {type: index, of: Bay, file: acoustic.csv, sigma: cv}
  observers: {type: absolute, of: nets, file: observers.csv}

scenarios:
  base:
    title: Gill nets
  closure:
    title: The nets are banned after 2026
    effects: {nets: {years: [1970, 2026]}}
    observations: {acoustic: {sigma: estimated}}
  two-fleets:
    title: Trawlers too, and carcasses on the beach
    effects:
      trawls: {type: deaths, of: Bay, size: {log_uniform: [0.00001, 0.001]}, file: trawls.csv}
    observations:
      cameras: {type: absolute, of: trawls, year: 2018, estimate: 40, cv: 0.5, sigma: lognormal}
      carcasses: {type: sightings, of: nets, file: strandings.csv} # those with net marks; effort is days of patrol
