# An assessment whose growth follows an index from otoliths. Make the index first, in this folder:
#   wham increments otoliths.csv --out index
# The data were simulated with an effect of 0.08 on the log of the asymptotic length.
format: 1
name: Growth that follows an otolith index
units: { biomass: t, numbers: thousands, weight: kg, length: cm }
years: [2001, 2020]
ages: 8
lengths: { from: 4, to: 76, by: 3 }

covariates:
  otoliths: { data: index/index.csv, mean: { value: 0 } }

stocks:
  fish:
    spawningTime: 0.2
    maturity: { model: length-logistic, midpoint: 38, width: 3 }
    growth:
      model: von-bertalanffy
      rate: { value: 0.25 }
      asymptoticLength: { value: 70, effects: [{ covariate: otoliths }] }
      referenceLength: { value: 15 }
      sd: { value: [2, 5] }
    weight: { model: length-weight, coefficient: 8.0e-6, exponent: 3.05 }
    naturalMortality: 0.25
    recruitment: { model: mean }

selectivity:
  fishery: { form: length-logistic, value: [35, 5] }
  survey: { form: length-logistic, value: [20, 5] }

fleets:
  fishery:
    catch: catch.csv
    selectivity: fishery
    lengthComposition: { data: fishery-lengths.csv }
    ageComposition: { data: fishery-ages.csv }

indices:
  survey:
    data: survey.csv
    units: biomass
    time: 0.25
    selectivity: survey
    lengthComposition: { data: survey-lengths.csv }

referencePoints: { percentSpr: 40 }
