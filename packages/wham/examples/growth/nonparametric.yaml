format: 1
name: Lengths by age with deviations correlated over years and ages
units: { biomass: t, numbers: thousands, weight: kg, length: cm }
years: [2005, 2020]
acknowledge: [unused-years] # the tables begin earlier
ages: 8
lengths: { from: 4, to: 76, by: 3 }

stocks:
  fish:
    spawningTime: 0.2
    maturity: [0, 0.1, 0.5, 0.9, 1, 1, 1, 1]
    growth:
      model: by-age
      value: [16, 28, 37, 44, 50, 55, 58, 63]
      deviations: { year: ar1, age: ar1 }
      sd: { value: [3, 6] }
    weight: { model: length-weight, coefficient: 8.0e-6, exponent: 3.05 }
    naturalMortality: 0.25
    recruitment: { model: mean, deviations: { year: iid } }

selectivity:
  fishery: { form: length-logistic, value: [35, 5] }
  spring: { form: length-logistic, value: [20, 5] }
  autumn:
    form: length-double-normal
    value: [35, -1.5, 5, 5.5, -4, 0]
    estimate: [peak, logAscendingWidth, logitLast]

fleets:
  fishery:
    catch: fishery-catch.csv
    selectivity: fishery
    lengthComposition: { data: fishery-at-length.csv }
    ageComposition: { data: fishery-at-age.csv }

indices:
  spring:
    data: spring.csv
    units: biomass
    time: 0.25
    selectivity: spring
    lengthComposition: { data: spring-at-length.csv }
    ageAtLength: { data: spring-age-at-length.csv }
    ageingError: ageing-error.csv
  autumn:
    data: autumn.csv
    units: numbers
    time: 0.8
    selectivity: autumn
    lengthComposition: { data: autumn-at-length.csv }
    ageComposition: { data: autumn-at-age.csv }
