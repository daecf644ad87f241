// examples/models/eight-schools.ham, in the non-centred form that Stan needs.
data {
  int<lower=1> N;
  vector[N] effect;
  vector<lower=0>[N] error;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[N] shock;
}
transformed parameters {
  vector[N] theta = mu + tau * shock;
}
model {
  mu ~ normal(0, 5);
  tau ~ cauchy(0, 5);
  shock ~ std_normal();
  effect ~ normal(theta, error);
}
