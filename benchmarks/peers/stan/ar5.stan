// examples/models/ar5.ham, as a regression on a matrix of lags, which is Stan's fastest form.
data {
  int<lower=6> N;
  vector[N] y;
}
transformed data {
  matrix[N - 5, 5] lags;
  for (k in 1:5) {
    lags[:, k] = y[(6 - k):(N - k)];
  }
  vector[N - 5] later = y[6:N];
}
parameters {
  real alpha;
  vector[5] beta;
  real<lower=0> sigma;
}
model {
  alpha ~ normal(0, 10);
  beta ~ normal(0, 10);
  sigma ~ cauchy(0, 2.5);
  later ~ normal_id_glm(lags, alpha, beta, sigma);
}
