# The data are simulated. The .dat files and model.cfg beside this file are the same assessment as SAM keeps it.
format: 1
name: A simulated whiting, with F at age as a random walk
units: { biomass: t, numbers: thousands, weight: kg }
years: [1990, 2024]
ages: 7
fbarAges: [2, 3, 4, 5]
peels: by-source

stocks:
  whiting:
    spawningTime: 0.25
    maturity: [0, 0.3, 0.8, 1, 1, 1, 1]
    weight: [0.06, 0.16, 0.29, 0.43, 0.56, 0.67, 0.8]
    naturalMortality: [0.5, 0.35, 0.25, 0.2, 0.2, 0.2, 0.2]
    initialNumbers: { model: diffuse }
    recruitment: { model: mean, mean: { value: 200000 } }
    survival: { deviations: { year: iid, age: iid, sd: { value: 0.3 } } }

fleets:
  trawl:
    weight: [0.1, 0.21, 0.33, 0.46, 0.58, 0.69, 0.82]
    landings: { share: [0.2, 0.6, 0.9, 1, 1, 1, 1] }
    fishingMortality: { model: random-walk, ages: [1, 2, 3, 4, 5, [6, 7]], deviations: { age: ar1 } }
    numbersAtAge: { data: catch.csv, sd: { estimate: [1, [2, 3, 4, 5, 6, 7]] } }

indices:
  spring:
    time: 0.125
    ages: [1, 2, 3, 4, 5]
    catchability: { value: 0.01, estimate: [1, 2, 3, [4, 5]] }
    numbersAtAge: { data: spring.csv, correlation: ar1 }
  autumn:
    time: 0.625
    ages: [1, 2, 3, 4]
    catchability: { value: 0.01, estimate: [1, 2, [3, 4]] }
    numbersAtAge: { data: autumn.csv }
  eggs:
    data: eggs.csv
    measures: ssb
    catchability: { value: 1 }
    sdScale: { value: 0.7 }

referencePoints: { percentSpr: 40 }

projections:
  status-quo: { fishing: continue }
  target: { fishing: { fbar: 0.25 } }

catchOptions: { fbar: [0, 0.15, 0.25, 0.35] }
