extends: model.yaml
name: A plaice that seals have begun to eat
fleets:
  trawl: { catch: mortality-catch.csv, ageComposition: { data: mortality-catch-ages.csv } }
indices:
  survey: { data: mortality-survey.csv, ageComposition: { data: mortality-survey-ages.csv } }
