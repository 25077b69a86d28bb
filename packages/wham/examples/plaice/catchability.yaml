extends: model.yaml
name: A plaice whose fishery grew more efficient
fleets:
  trawl: { catch: catchability-catch.csv, ageComposition: { data: catchability-catch-ages.csv } }
indices:
  survey: { data: catchability-survey.csv, ageComposition: { data: catchability-survey-ages.csv } }
  cpue: { data: catchability-cpue.csv, time: 0.5, selectivity: trawl }
