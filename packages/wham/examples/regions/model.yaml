format: 1
name: Two simulated stocks, of which the northern spends part of the year in the south
units: { biomass: t, numbers: thousands, weight: kg }
years: [1995, 2024]
ages: 6
seasons: [4, 4, 3, 1]
regions: [north, south]

stocks:
  north:
    spawningTime: 0.95
    maturity: [0, 0.4, 0.9, 1, 1, 1]
    weight: [0.1, 0.3, 0.55, 0.8, 1, 1.2]
    naturalMortality: 0.3
    recruitment: { model: mean }
    movement:
      moves:
        southward: { from: north, to: south, seasons: [1], value: 0.25, prior: { sd: 0.5 } }
        homeward: { from: south, to: north, seasons: [3], value: 0.5, estimate: false }
      mustLeave: { south: [3] }
  south:
    spawningTime: 0.95
    maturity: [0, 0.4, 0.9, 1, 1, 1]
    weight: [0.1, 0.3, 0.55, 0.8, 1, 1.2]
    naturalMortality: 0.3
    recruitment: { model: mean }

selectivity:
  fishery: { value: [3, 1] }
  survey: { value: [2, 1] }

fleets:
  north:
    region: north
    catch: north-catch.csv
    selectivity: fishery
    ageComposition: { data: north-catch-ages.csv }
  south:
    region: south
    catch: south-catch.csv
    selectivity: fishery
    ageComposition: { data: south-catch-ages.csv }

indices:
  north:
    region: north
    data: north-survey.csv
    selectivity: survey
    ageComposition: { data: north-survey-ages.csv }
  south:
    region: south
    data: south-survey.csv
    selectivity: survey
    ageComposition: { data: south-survey-ages.csv }

referencePoints: { percentSpr: 40 }

projections:
  f40: { years: 3, fishing: spr }
