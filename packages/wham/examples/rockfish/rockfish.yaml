# A stock like the splitnose rockfish of Lee's thesis, with one sex. Its starting values are the truth, its catches are
# the history, and its other data say only what is observed and how well: every replicate replaces their values.
format: 1
name: A rockfish whose growth follows an index
units: { biomass: t, numbers: thousands, weight: kg, length: cm }
years: [1949, 2008]
ages: 20
lengths: { from: 8, to: 35, by: 3 }
biasCorrection: { process: true }

covariates:
  index: { data: index.csv, process: known }

stocks:
  rockfish:
    spawningTime: 0.5
    growth:
      model: von-bertalanffy
      rate: { value: 0.228, effects: [{ covariate: index }] }
      asymptoticLength: { value: 26.6, effects: [{ covariate: index }] }
      referenceLength: { value: 13.3 }
      sd: { value: [2, 2], estimate: [[1, 2]] }
      shrinking: false
    weight: { model: length-weight, coefficient: 2.0e-5, exponent: 3.014 }
    maturity: { model: length-logistic, midpoint: 21.8, width: 0.5 }
    naturalMortality: 0.048
    initialNumbers: { model: equilibrium, recruitment: { value: 2981, shared: unfished }, fishingMortality: 1.0e-4 }
    recruitment:
      model: beverton-holt
      steepness: 0.58
      unfishedRecruitment: { value: 2981, shared: unfished }
      biologyYears: [1949, 1949]   # the index is 0 in the first year, so this is the base growth
      deviations: { year: iid, sd: 1, treatment: penalized } # as in Stock Synthesis, which the thesis used

selectivity:
  fishery: { form: length-logistic, value: [21, 1.5] }
  survey: { form: length-logistic, value: [14, 1.5] }

fleets:
  fishery:
    catch: catch.csv
    selectivity: fishery
    fishingMortality: { value: 0.01 }
    lengthComposition: { data: fishery-lengths.csv, sampleSize: 100 }

indices:
  survey:
    data: { year: [2003, 2004, 2005, 2006, 2007, 2008], value: 1, cv: 0.2 }
    units: biomass
    selectivity: survey
    catchability: 1
    lengthComposition: { data: survey-lengths.csv, sampleSize: 200 }
    ageAtLength: { data: survey-age-at-length.csv }
