# The true stock. Its starting values are the truth, and its data say only what is observed and how well:
# the values are placeholders, which every replicate replaces.
format: 1
name: A stock that was overfished and then spared
years: [1982, 2021]
ages: 10

stocks:
  stock:
    spawningTime: 0.25
    maturity: [0.01799, 0.04743, 0.1192, 0.2689, 0.5, 0.7311, 0.8808, 0.9526, 0.982, 0.9933]
    weight: [0.2908, 1.534, 3.49, 5.699, 7.831, 9.713, 11.29, 12.56, 13.56, 14.33]
    naturalMortality: 0.2
    recruitment: { model: mean, deviations: { year: iid, sd: { value: 0.6 } } }

selectivity:
  fishery: { value: [5, 1] }
  survey: { value: [5, 1] }

fleets:
  fishery:
    catch: { value: 1, cv: 0.1 }
    selectivity: fishery
    ageComposition: { data: design-ages.csv, sampleSize: 200 }
    fishingMortality:
      value:
        [0.2, 0.2211, 0.2421, 0.2632, 0.2842, 0.3053, 0.3263, 0.3474, 0.3684, 0.3895,
         0.4105, 0.4316, 0.4526, 0.4737, 0.4947, 0.5158, 0.5368, 0.5579, 0.5789, 0.6,
         0.6, 0.5789, 0.5579, 0.5368, 0.5158, 0.4947, 0.4737, 0.4526, 0.4316, 0.4105,
         0.3895, 0.3684, 0.3474, 0.3263, 0.3053, 0.2842, 0.2632, 0.2421, 0.2211, 0.2]

indices:
  survey:
    data: { value: 1, cv: 0.3 }
    time: 0.5
    selectivity: survey
    catchability: { value: 0.3 }
    ageComposition: { data: design-ages.csv, sampleSize: 100 }
