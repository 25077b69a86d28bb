extends: model.yaml
name: A plaice with less room for recruits in warm years
fleets:
  trawl: { catch: recruitment-catch.csv, ageComposition: { data: recruitment-catch-ages.csv } }
indices:
  survey: { data: recruitment-survey.csv, ageComposition: { data: recruitment-survey-ages.csv } }
covariates:
  temperature: { data: temperature.csv, mean: { value: 0 } }
stocks:
  plaice:
    recruitment: { model: beverton-holt, beta: { value: 0.0001 } }
