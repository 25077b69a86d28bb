# The growth rate and the first length vary, and the lengths of the catch and of a survey say how.
format: 1
name: A simulated stock whose growth varies
units: { biomass: t, numbers: thousands, weight: kg, length: cm }
years: [2005, 2020]
acknowledge: [unused-years] # the tables begin earlier
ages: 8
fbarAges: [4, 5, 6]
lengths: { from: 4, to: 76, by: 3 }

stocks:
  fish:
    spawningTime: 0.2
    maturity: [0, 0.1, 0.5, 0.9, 1, 1, 1, 1]
    growth:
      model: von-bertalanffy
      rate: { value: 0.25, deviations: { year: iid } }
      asymptoticLength: { value: 70 }
      referenceLength: { value: 15, deviations: { cohort: iid } }
      sd: { value: [3, 6] }
    weight: { model: length-weight, coefficient: 8.0e-6, exponent: 3.05 }
    naturalMortality: 0.25
    recruitment: { model: mean }

selectivity:
  fishery: { form: length-logistic, value: [35, 5] }
  spring: { form: length-logistic, value: [20, 5] }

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

referencePoints: { percentSpr: 40 }

projections:
  f40: { years: 3, fishing: spr }
