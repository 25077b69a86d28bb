// The model of example-basic and nothing more. Sources 0 and 1 are the fleets, and 2 and 3 the surveys.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_MATRIX(weight);
  DATA_VECTOR(maturity);
  DATA_MATRIX(total);  // By year and source; 0 where there is none.
  DATA_MATRIX(sd);
  DATA_MATRIX(n);
  DATA_ARRAY(observed);  // Proportions by year, age and source.
  DATA_VECTOR(time);
  PARAMETER_MATRIX(logF);
  PARAMETER_MATRIX(selectivity);
  PARAMETER_VECTOR(logitQ);
  PARAMETER_VECTOR(logCompositionSd);
  PARAMETER_VECTOR(logFirstNumbers);
  PARAMETER(logMeanRecruits);
  PARAMETER_VECTOR(logProcessSd);
  PARAMETER_MATRIX(logLaterNumbers);

  const int years = weight.rows(), ages = weight.cols();
  matrix<Type> s(4, ages);
  for (int k = 0; k < 4; k++) {
    Type midpoint = Type(ages) * invlogit(selectivity(k, 0)), width = Type(ages) * invlogit(selectivity(k, 1));
    for (int a = 0; a < ages; a++) s(k, a) = invlogit((Type(a + 1) - midpoint) / width) / invlogit((Type(ages) - midpoint) / width);
  }

  Type nll = 0;
  vector<Type> logN = logFirstNumbers, logSsb(years), logFbar(years), logRecruits(years);
  for (int y = 0; y < years; y++) {
    vector<Type> N = exp(logN), Z(ages), w = weight.row(y);
    for (int a = 0; a < ages; a++) Z(a) = 0.2 + exp(logF(y, 0)) * s(0, a) + exp(logF(y, 1)) * s(1, a);
    vector<Type> exposure = N * (1 - exp(-Z)) / Z;
    logSsb(y) = log((N * exp(-Z * Type(0.25)) * maturity * w).sum());
    logFbar(y) = log((Z(3) + Z(4) + Z(5)) / 3 - 0.2);
    logRecruits(y) = logN(0);

    for (int k = 0; k < 4; k++) {
      if (total(y, k) == 0) continue;
      vector<Type> selected = s.row(k), atAge(ages);
      if (k < 2) atAge = selected * exposure * exp(logF(y, k));
      else atAge = selected * N * exp(-Z * time(k - 2)) * (1000 * invlogit(logitQ(k - 2)));
      nll -= dnorm(log(total(y, k)), log(k < 2 ? (atAge * w).sum() : atAge.sum()), sd(y, k), true);

      int last = ages - 1;
      while (observed(y, last, k) == 0) last--;
      if (k < 2) nll -= lgamma(n(y, k) + 1) - n(y, k) * log(atAge.sum());
      for (int a = 0; a <= last; a++) {
        Type o = observed(y, a, k);
        if (o == 0) continue;
        if (k < 2) nll -= n(y, k) * o * log(atAge(a)) - lgamma(n(y, k) * o + 1);
        else nll += log(o);
        if (k >= 2 && a < last)
          nll -= dnorm(log(o / observed(y, last, k)), log(atAge(a) / atAge(last)), exp(logCompositionSd(k - 2)) / sqrt(n(y, k)), true);
      }
    }

    if (y == years - 1) break;
    vector<Type> alive = logN - Z;
    logN = logLaterNumbers.row(y);
    nll -= dnorm(logN(0), logMeanRecruits, exp(logProcessSd(0)), true);
    for (int a = 1; a < ages; a++)
      nll -= dnorm(logN(a), a < ages - 1 ? alive(a - 1) : log(exp(alive(a - 1)) + exp(alive(a))), exp(logProcessSd(1)), true);
  }
  ADREPORT(logSsb);
  ADREPORT(logFbar);
  ADREPORT(logRecruits);
  return nll;
}
