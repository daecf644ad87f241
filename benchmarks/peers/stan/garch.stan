// models/garch.ham, with priors that are uniform over its bounds.
data {
  int<lower=1> N;
  vector[N] y;
}
parameters {
  real<lower=-20, upper=20> mu;
  real<lower=0.000001, upper=1000> omega;
  real<lower=0, upper=1> alpha;
  real<lower=0, upper=1> beta;
}
model {
  vector[N] squared = square(y - mu);
  vector[N] h;
  h[1] = omega + (alpha + beta) * mean(squared);
  for (t in 2:N) {
    h[t] = omega + alpha * squared[t - 1] + beta * h[t - 1];
  }
  y ~ normal(mu, sqrt(h));
}
