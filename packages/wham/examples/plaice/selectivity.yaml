extends: model.yaml
name: A plaice whose fishery changed its mesh in 2010
fleets:
  trawl: { catch: selectivity-catch.csv, ageComposition: { data: selectivity-catch-ages.csv } }
indices:
  survey: { data: selectivity-survey.csv, ageComposition: { data: selectivity-survey-ages.csv } }
