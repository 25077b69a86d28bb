format: 1
name: A length-weight relation with deviations, fitted to observed weights
units: { biomass: t, numbers: thousands, weight: kg, length: cm }
years: [1996, 2020]
ages: 8
lengths: { from: 4, to: 76, by: 3 }
biasCorrection: { process: true, observation: true }

stocks:
  fish:
    spawningTime: 0.2
    maturity: [0, 0.1, 0.5, 0.9, 1, 1, 1, 1]
    growth:
      model: von-bertalanffy
      rate: { value: 0.25 }
      asymptoticLength: { value: 70, deviations: { year: iid } }
      referenceLength: { value: 15 }
      sd: { value: [3, 6] }
    weight:
      model: length-weight
      coefficient: { value: 1.0e-5, deviations: { year: ar1 } }
      exponent: { value: 3 }
    naturalMortality: 0.25
    recruitment: { model: mean, deviations: { year: iid } }

selectivity:
  fishery: { form: length-logistic, value: [35, 5] }
  spring: { form: length-logistic, value: [20, 5] }
  autumn:
    form: double-normal
    value: [2.5, -1.5, 0.5, 1.5, -1, 0]
    estimate: [logitFirst, logitLast]

fleets:
  fishery:
    catch: fishery-catch.csv
    selectivity: fishery
    lengthComposition: { data: fishery-at-length.csv }
    ageComposition: { data: fishery-at-age.csv }
    observedWeight:
      data: fishery-weight.csv
      cv: [0.1, 0.07, 0.05, 0.05, 0.05, 0.06, 0.08, 0.1]

indices:
  spring:
    data: spring.csv
    units: biomass
    time: 0.25
    selectivity: spring
    lengthComposition: { data: spring-at-length.csv }
    observedWeight:
      data: spring-weight.csv
      cv: [0.1, 0.07, 0.05, 0.05, 0.05, 0.06, 0.08, 0.1]
  autumn:
    data: autumn.csv
    units: numbers
    time: 0.8
    selectivity: autumn
    lengthComposition: { data: autumn-at-length.csv }
    ageComposition: { data: autumn-at-age.csv }
