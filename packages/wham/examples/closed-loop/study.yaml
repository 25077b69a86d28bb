# Run it with: wham mse study.yaml --out results
format: 1
name: Fishing at F40%, with an assessment every four years
replicates: 20
years: 40      # of feedback, after the stock's own
interval: 4    # years between assessments
horizon: 5     # the advice is the mean catch of a projection this long

operatingModels:
  base: { model: stock.yaml }

estimationModels:
  assessed: operating    # the operating model itself, fitted to the simulated data
  perfect: perfect       # the truth, with no assessment

harvestRules:
  f40: { spr: 40 }
  cautious: { spr: 40, hockeyStick: { limit: 0.25, trigger: 1 }, maxChange: 0.2 }
