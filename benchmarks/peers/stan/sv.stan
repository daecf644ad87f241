// models/sv.ham, with the shocks of the log variance as parameters.
data {
  int<lower=1> N;
  vector[N] y;
}
parameters {
  real<lower=-20, upper=20> mu;
  real<lower=0> beta;
  real<lower=-0.999, upper=0.99999> phi;
  real<lower=0.001, upper=5> sigma;
  vector[N] shock;
}
model {
  vector[N] h = sigma * shock;
  h[1] /= sqrt(1 - square(phi));
  for (t in 2:N) {
    h[t] += phi * h[t - 1];
  }
  beta ~ lognormal(0, sqrt(10) / 2);
  target += beta_lupdf((phi + 1) / 2 | 20, 1.5);
  target += gamma_lupdf(inv_square(sigma) | 2.5, 0.025) - 3 * log(sigma);
  shock ~ std_normal();
  y ~ normal(mu, beta * exp(h / 2));
}
