// examples/models/random-levels.ham. The centred form suits the benchmark's groups, whose rows say much of their levels.
data {
  int<lower=1> N;
  int<lower=1> G;
  array[N] int<lower=1, upper=G> group;
  vector[N] x;
  vector[N] y;
}
transformed data {
  matrix[N, 1] regressors = to_matrix(x);
}
parameters {
  vector[G] level;
  real slope;
  real<lower=0> sigma;
  real mu;
  real<lower=0> tau;
}
model {
  level ~ normal(mu, tau);
  slope ~ normal(0, 5);
  sigma ~ lognormal(0, 1);
  mu ~ normal(0, 5);
  tau ~ exponential(1);
  y ~ normal_id_glm(regressors, level[group], [slope]', sigma);
}
