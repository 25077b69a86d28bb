# Is a growth index worth giving to an assessment? Run it with: wham mse study.yaml --out results
format: 1
study: growth-index
name: The risk of a growth index for a rockfish
model: rockfish.yaml
replicates: 30
years: 50         # of fishing at a constant catch
variance: 0.88    # of the index

# Each has the index's autocorrelation, its true effects, and the indices that an assessment is given in turn.
operatingModels:
  constant:
    rho: 0.33
    indices: [none, wrong]
  weak:
    rho: 0.33
    effects: { asymptoticLength: -0.12, rate: 0.13 }
    indices: [none, exact, short, wrong, noise]
  weak-persistent:
    rho: 0.95
    effects: { asymptoticLength: -0.12, rate: 0.13 }
    indices: [none, exact]
  strong:
    rho: 0.33
    effects: { asymptoticLength: -0.3, rate: 0.3 }
    indices: [none, exact]
  strong-persistent:
    rho: 0.95
    effects: { asymptoticLength: -0.3, rate: 0.3 }
    indices: [none, exact, short, wrong, noise, { mixed: 0.8 }, { mixed: 0.6 }]
