# The 14 models of Table 1 of Miller, Curti and Hansell (2025). Its data are not part of this repository.
format: 1
name: Temperature and black sea bass
model: ../../../../../shared/cases/spatial-black-sea-bass-m0/model.yaml
choices:
  mortality:
    constant: {}
    varying:
      stocks:
        north: { naturalMortality: { regions: { north: { deviations: { year: iid, only: [1], sd: { value: 1 } } } } } }
  temperature:
    none: {}
    recruits-north: { stocks: { north: &rn { recruitment: { effects: [{ covariate: temperature-north }] } } } }
    recruits-south: { stocks: { south: &rs { recruitment: { effects: [{ covariate: temperature-south }] } } } }
    recruits-both: { stocks: { north: *rn, south: *rs } }
    m-north:
      stocks:
        north: &mn { naturalMortality: { regions: { north: { effects: [{ covariate: temperature-north, ages: [1] }] } } } }
    m-south: { stocks: { south: &ms { naturalMortality: { effects: [{ covariate: temperature-south, ages: [1] }] } } } }
    m-both: { stocks: { north: *mn, south: *ms } }
