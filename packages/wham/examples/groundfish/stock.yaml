format: 1
name: A simulated groundfish whose recruitment falls in warm years
units: { biomass: t, numbers: thousands, weight: kg }
years: [1985, 2024]
ages: 8
fbarAges: [4, 5, 6]

covariates:
  temperature: { data: temperature.csv, mean: { value: 0 } }

stocks:
  groundfish:
    spawningTime: 0.25
    maturity: [0.02, 0.15, 0.55, 0.9, 0.98, 1, 1, 1]
    weight: weight.csv
    naturalMortality: 0.2
    recruitment:
      model: beverton-holt
      beta: { value: 0.0001 }
      effects: [{ covariate: temperature, lag: 1 }]
    survival: { deviations: { year: iid, age: iid } }

selectivity:
  trawl: { value: [3, 1] }
  gillnet: { value: [4, 1] }
  spring: { value: [2, 1] }
  autumn: { value: [2, 1] }

fleets:
  trawl:
    catch: trawl-catch.csv
    selectivity: trawl
    ageComposition: { data: trawl-ages.csv }
  gillnet:
    catch: gillnet-catch.csv
    selectivity: gillnet
    ageComposition: { data: gillnet-ages.csv }

indices:
  spring:
    data: spring.csv
    time: 0.3
    selectivity: spring
    ageComposition: { data: spring-ages.csv, likelihood: logistic-normal-miss0 }
  autumn:
    data: autumn.csv
    time: 0.8
    selectivity: autumn
    ageComposition: { data: autumn-ages.csv, likelihood: logistic-normal-miss0 }

referencePoints: { percentSpr: 40 }

projections:
  status-quo: { years: 5, fishing: last }
  f40: { years: 5, fishing: spr }
