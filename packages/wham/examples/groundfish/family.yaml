format: 1
name: Survival and natural mortality of a simulated groundfish
model: basic.yaml
design: crossed # or one-at-a-time, or cumulative for a bridge

choices:
  survival:
    iid: { stocks: { groundfish: { survival: { deviations: { year: iid, age: iid } } } } }
    ar1: { stocks: { groundfish: { survival: { deviations: { year: ar1, age: ar1 } } } } }
  mortality:
    usual: {}
    low: { stocks: { groundfish: { naturalMortality: 0.15 } } }
    high: { stocks: { groundfish: { naturalMortality: 0.3 } } }

diagnostics: { retro: 3, hindcast: 2 }

ensemble:
  weights: { mortality: { usual: 2, low: 1, high: 1 } } # or equal, or aic
