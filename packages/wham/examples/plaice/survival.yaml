extends: model.yaml
name: A plaice with runs of good and bad survival
fleets:
  trawl: { catch: survival-catch.csv, ageComposition: { data: survival-catch-ages.csv } }
indices:
  survey: { data: survival-survey.csv, ageComposition: { data: survival-survey-ages.csv } }
