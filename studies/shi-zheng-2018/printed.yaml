# The figures that Shi and Zheng (2018) print, and where the study's results hold the same quantities.
# Whether a figure is reproduced is computed on each run; a reason is shown only where it is not.
version: 1
title: Shi and Zheng (2018)
conventions:
  published: "the computation behind the paper's tables, which departs from its equations at six steps"
  stated: "the equations as the paper states them, and is Ham's default"
tables:
  - name: table-1
    title: "Table 1. XMM, full model"
    columns:
      published: "period-{period}-published/full/xmm/{figure}"
      stated: "period-{period}-stated/full/xmm/{figure}"
      nearest minimum: "period-{period}-from-printed/full/xmm/{figure}"
    tolerance: 0.002
    relative-tolerance: 0.001
    notes:
      - &nearest "'Nearest minimum' is where one search from the printed estimate ends, under the published conventions."
    rows:
      - where: {period: 1}
        printed: {sigma_mu: 0.014, sigma_mu lower: 0.008, sigma_mu upper: 0.020, eta: 0.102, eta lower: 0.073, eta upper: 0.131, tau: 0.612, tau lower: 0.390, tau upper: 0.835, alpha: 1.713, alpha lower: 0.688, alpha upper: 2.739, statistic: 2.222, p-value: 0.695}
      - where: {period: 2}
        printed: {sigma_mu: 0.007, sigma_mu lower: 0.006, sigma_mu upper: 0.008, eta: 0.171, eta lower: 0.141, eta upper: 0.202, tau: 0.758, tau lower: 0.607, tau upper: 0.908, alpha: 2.021, alpha lower: 1.127, alpha upper: 2.915, statistic: 7.202, p-value: 0.126}
        reason: "The printed estimate is not the lowest point of the criterion: J is 7.202 there and 6.656 at the minimum."
      - where: {period: 3}
        printed: {sigma_mu: 0.030, sigma_mu lower: 0.024, sigma_mu upper: 0.037, eta: 0.224, eta lower: 0.170, eta upper: 0.277, tau: 1.099, tau lower: 0.794, tau upper: 1.405, alpha: 3.894, alpha lower: 2.401, alpha upper: 5.387, statistic: 7.471, p-value: 0.113}
  - name: table-2
    title: "Table 2. Moments of the real and the fitted returns"
    judge: [at printed estimates, published]
    columns:
      at printed estimates: "period-{period}-at-printed/fit-summary/moments/{series}/{figure}"
      published: "period-{period}-published/fit-summary/moments/{series}/{figure}"
      stated: "period-{period}-stated/fit-summary/moments/{series}/{figure}"
    tolerance: 0.001
    relative-tolerance: 0.01
    notes:
      - &at "'At printed estimates' evaluates each model at the estimates of Tables 1, 3 and 4, under the published conventions."
    rows:
      - where: {period: 1, series: real}
        printed: {mean: 0.000, sd: 0.037, skewness: -1.380, kurtosis: 9.280}
      - where: {period: 1, series: full by xmm}
        printed: {mean: 0.002, sd: 0.036, skewness: -0.918, kurtosis: 6.550}
        reason: &rounding "The estimates are printed to three decimals, and this figure is sensitive to that rounding, above all in sigma_mu."
      - where: {period: 1, series: full by gmm}
        printed: {mean: 0.001, sd: 0.036, skewness: -1.180, kurtosis: 9.020}
        reason: *rounding
      - where: {period: 1, series: fundamentalist by xmm}
        printed: {mean: 0.000, sd: 0.029, skewness: -0.291, kurtosis: 2.460}
      - where: {period: 1, series: chartist by xmm}
        printed: {mean: 0.000, sd: 0.089, skewness: -1.450, kurtosis: 5.990}
      - where: {period: 2, series: real}
        printed: {mean: 0.000, sd: 0.036, skewness: -0.786, kurtosis: 4.970}
      - where: {period: 2, series: full by xmm}
        printed: {mean: 0.000, sd: 0.041, skewness: -0.214, kurtosis: 4.340}
        reason: *rounding
      - where: {period: 2, series: full by gmm}
        printed: {mean: -0.001, sd: 0.037, skewness: -0.435, kurtosis: 5.090}
        reason: &gmm-rows "The printed row does not follow from the estimates in Table 3."
      - where: {period: 2, series: fundamentalist by xmm}
        printed: {mean: 0.000, sd: 0.028, skewness: 0.261, kurtosis: 2.330}
      - where: {period: 2, series: chartist by xmm}
        printed: {mean: 0.000, sd: 0.107, skewness: -0.670, kurtosis: 3.310}
      - where: {period: 3, series: real}
        printed: {mean: 0.000, sd: 0.051, skewness: -0.175, kurtosis: 15.300}
      - where: {period: 3, series: full by xmm}
        printed: {mean: 0.002, sd: 0.060, skewness: -0.494, kurtosis: 11.500}
        reason: *rounding
      - where: {period: 3, series: full by gmm}
        printed: {mean: 0.001, sd: 0.050, skewness: -0.177, kurtosis: 13.200}
        reason: *gmm-rows
      - where: {period: 3, series: fundamentalist by xmm}
        printed: {mean: 0.000, sd: 0.038, skewness: 0.347, kurtosis: 2.810}
      - where: {period: 3, series: chartist by xmm}
        printed: {mean: 0.000, sd: 0.141, skewness: -1.130, kurtosis: 6.680}
  - name: table-3
    title: "Table 3. GMM, unconditional moments"
    columns:
      published: "period-{period}-published/full/gmm/{figure}"
      stated: "period-{period}-stated/full/gmm/{figure}"
      nearest minimum: "period-{period}-from-printed/full/gmm/{figure}"
    tolerance: 0.002
    relative-tolerance: 0.001
    notes:
      - *nearest
    rows:
      - where: {period: 1}
        printed: {sigma_mu: 0.014, sigma_mu lower: 0.010, sigma_mu upper: 0.019, eta: 0.109, eta lower: -0.020, eta upper: 0.238, tau: 0.676, tau lower: 0.359, tau upper: 0.992, alpha: 2.513, alpha lower: 0.613, alpha upper: 4.413, statistic: 0.035, p-value: 0.852}
        reason: "The criterion is nearly flat. The printed estimate lies near a local minimum (J 0.031), and the lowest is elsewhere. The printed interval for alpha is under half as wide as the formula gives; the authors' code uses a pseudo-inverse."
      - where: {period: 2}
        printed: {sigma_mu: 0.002, sigma_mu lower: -0.333, sigma_mu upper: 0.337, eta: 0.055, eta lower: -0.220, eta upper: 0.330, tau: 0.702, tau lower: 0.502, tau upper: 0.902, alpha: 3.363, alpha lower: 1.405, alpha upper: 5.321, statistic: 0.082, p-value: 0.774}
        reason: "The criterion is nearly flat, and its lowest point is far from the printed estimate."
      - where: {period: 3}
        printed: {sigma_mu: 0.029, sigma_mu lower: 0.023, sigma_mu upper: 0.036, eta: 0.280, eta lower: -0.061, eta upper: 0.621, tau: 0.685, tau lower: -0.028, tau upper: 1.398, alpha: 2.765, alpha lower: 0.823, alpha upper: 4.707, statistic: 0.066, p-value: 0.797}
        reason: "The criterion is nearly flat. The lowest J found is above the printed one, which the printed estimate does not give."
  - name: table-4
    title: "Table 4. XMM, one strategy"
    columns:
      published: "period-{period}-published/{model}/xmm/{figure}"
      stated: "period-{period}-stated/{model}/xmm/{figure}"
      nearest minimum: "period-{period}-from-printed/{model}/xmm/{figure}"
    tolerance: 0.002
    relative-tolerance: 0.001
    notes:
      - *nearest
    rows:
      - where: {model: fundamentalist, period: 1}
        printed: {sigma_mu: 0.015, sigma_mu lower: 0.010, sigma_mu upper: 0.020, eta: 0.084, eta lower: 0.060, eta upper: 0.108, alpha: 0.612, alpha lower: 0.378, alpha upper: 0.846, statistic: 15.740, p-value: 0.008}
      - where: {model: fundamentalist, period: 2}
        printed: {sigma_mu: 0.007, sigma_mu lower: 0.006, sigma_mu upper: 0.008, eta: 0.157, eta lower: 0.125, eta upper: 0.189, alpha: 1.178, alpha lower: 0.826, alpha upper: 1.530, statistic: 16.442, p-value: 0.006}
      - where: {model: fundamentalist, period: 3}
        printed: {sigma_mu: 0.030, sigma_mu lower: 0.024, sigma_mu upper: 0.036, eta: 0.182, eta lower: 0.130, eta upper: 0.233, alpha: 1.239, alpha lower: 0.797, alpha upper: 1.682, statistic: 32.151, p-value: 0.000}
      - where: {model: chartist, period: 1}
        printed: {sigma_mu: 0.009, sigma_mu lower: 0.002, sigma_mu upper: 0.016, tau: 0.871, tau lower: 0.792, tau upper: 0.949, statistic: 37.697, p-value: 0.000}
      - where: {model: chartist, period: 2}
        printed: {sigma_mu: 0.007, sigma_mu lower: 0.006, sigma_mu upper: 0.008, tau: 1.179, tau lower: 1.071, tau upper: 1.286, statistic: 94.914, p-value: 0.000}
        reason: "The printed estimate is a local minimum. The lowest is J = 85.385, at tau = 0.252."
      - where: {model: chartist, period: 3}
        printed: {sigma_mu: 0.023, sigma_mu lower: 0.016, sigma_mu upper: 0.031, tau: 1.052, tau lower: 0.944, tau upper: 1.161, statistic: 44.639, p-value: 0.000}
  - name: table-s1
    title: "Table S1. ELXM, full model"
    columns:
      published: "period-{period}-published/full/elxm/{figure}"
      stated: "period-{period}-stated/full/elxm/{figure}"
    tolerance: 0.002
    relative-tolerance: 0.001
    rows:
      - where: {period: 1}
        printed: {sigma_mu: 0.013, eta: 0.106, tau: 0.597, alpha: 1.551}
      - where: {period: 1}
        printed: {sigma_mu lower: 0.010, sigma_mu upper: 0.017, eta lower: 0.087, eta upper: 0.126, tau lower: 0.430, tau upper: 0.763, alpha lower: 0.642, alpha upper: 2.461}
        reason: &intervals "The printed intervals do not follow from the covariance (H' V^-1 H)^-1 / S of blockwise empirical likelihood."
      - where: {period: 1}
        printed: {statistic: 4.205, p-value: 0.379}
      - where: {period: 2}
        printed: {sigma_mu: 0.007, eta: 0.167, tau: 0.706, alpha: 1.863}
      - where: {period: 2}
        printed: {sigma_mu lower: 0.006, sigma_mu upper: 0.008, eta lower: 0.125, eta upper: 0.210, tau lower: 0.422, tau upper: 0.989, alpha lower: 0.946, alpha upper: 2.779}
        reason: *intervals
      - where: {period: 2}
        printed: {statistic: 5.121, p-value: 0.275}
        reason: &blocks "The printed LR is this one plus 2 (S log S - (T/B) log(T/B)), which takes the number of blocks as the fraction T/B."
      - where: {period: 3}
        printed: {sigma_mu: 0.028, eta: 0.218, tau: 0.857, alpha: 3.240}
      - where: {period: 3}
        printed: {sigma_mu lower: 0.028, sigma_mu upper: 0.029, eta lower: 0.126, eta upper: 0.310, tau lower: 0.415, tau upper: 1.300, alpha lower: 0.808, alpha upper: 5.673}
        reason: *intervals
      - where: {period: 3}
        printed: {statistic: 8.684, p-value: 0.069}
        reason: *blocks
  - name: table-s2
    title: "Table S2. EL, unconditional moments (in period 1, the printed estimate is a local minimum and not the lowest)"
    judge: [published, nearest minimum]
    columns:
      published: "period-{period}-published/full/el/{figure}"
      stated: "period-{period}-stated/full/el/{figure}"
      nearest minimum: "period-{period}-from-printed/full/el/{figure}"
    tolerance: 0.002
    relative-tolerance: 0.001
    notes:
      - *nearest
    rows:
      - where: {period: 1}
        printed: {sigma_mu: 0.014, eta: 0.116, tau: 0.678, alpha: 2.644, statistic: 0.037, p-value: 0.848}
        reason: &lower "The criterion has a lower minimum than the printed estimate."
      - where: {period: 1}
        printed: {sigma_mu lower: 0.014, sigma_mu upper: 0.015, eta lower: 0.007, eta upper: 0.225, tau lower: 0.439, tau upper: 0.917, alpha lower: 0.879, alpha upper: 4.408}
        reason: *intervals
      - where: {period: 2}
        printed: {sigma_mu: 0.007, eta: 0.126, tau: 0.625, alpha: 1.751, statistic: 1.103, p-value: 0.294}
        reason: *lower
      - where: {period: 2}
        printed: {sigma_mu lower: 0.007, sigma_mu upper: 0.007, eta lower: -0.218, eta upper: 0.470, tau lower: 0.116, tau upper: 1.133, alpha lower: -0.135, alpha upper: 3.636}
        reason: *intervals
      - where: {period: 3}
        printed: {sigma_mu: 0.029, eta: 0.060, tau: 0.750, alpha: 3.672, statistic: 0.234, p-value: 0.628}
        reason: *lower
      - where: {period: 3}
        printed: {sigma_mu lower: 0.029, sigma_mu upper: 0.030, eta lower: -0.004, eta upper: 0.124, tau lower: 0.421, tau upper: 1.080, alpha lower: 2.200, alpha upper: 5.145}
        reason: *intervals
  - name: table-s3
    title: "Table S3. Kleibergen-Paap test of rank 3"
    columns:
      published: "period-{period}-published/full/{estimator}/kleibergen-paap/rank/rank 3/{figure}"
      stated: "period-{period}-stated/full/{estimator}/kleibergen-paap/rank/rank 3/{figure}"
    tolerance: 0.002
    relative-tolerance: 0.001
    rows:
      - where: {estimator: xmm, period: 1}
        printed: {rk: 15.850, p-value: 0.000}
        reason: &normalisation "The statistic depends on how the Jacobian is normalised, and neither the paper nor its code says how."
      - where: {estimator: xmm, period: 2}
        printed: {rk: 5.826, p-value: 0.054}
        reason: *normalisation
      - where: {estimator: xmm, period: 3}
        printed: {rk: 7.319, p-value: 0.026}
        reason: *normalisation
      - where: {estimator: gmm, period: 1}
        printed: {rk: 19.141, p-value: 0.000}
        reason: *normalisation
      - where: {estimator: gmm, period: 2}
        printed: {rk: 7.251, p-value: 0.027}
        reason: *normalisation
      - where: {estimator: gmm, period: 3}
        printed: {rk: 9.563, p-value: 0.008}
        reason: *normalisation
  - name: table-s4
    title: "Table S4. Correlations of the real and the fitted returns"
    judge: [at printed estimates, published]
    columns:
      at printed estimates: "period-{period}-at-printed/fit-summary/correlations/{series}/{figure}"
      published: "period-{period}-published/fit-summary/correlations/{series}/{figure}"
      stated: "period-{period}-stated/fit-summary/correlations/{series}/{figure}"
    tolerance: 0.001
    notes:
      - *at
    rows:
      - where: {period: 1, series: full by xmm}
        printed: {real: 0.047}
        reason: *rounding
      - where: {period: 1, series: full by gmm}
        printed: {real: 0.048, full by xmm: 0.975}
        reason: *rounding
      - where: {period: 1, series: fundamentalist by xmm}
        printed: {real: 0.075, full by xmm: 0.613, full by gmm: 0.565}
        reason: *rounding
      - where: {period: 1, series: chartist by xmm}
        printed: {real: 0.165, full by xmm: 0.279, full by gmm: 0.281, fundamentalist by xmm: -0.197}
        reason: *rounding
      - where: {period: 2, series: full by xmm}
        printed: {real: 0.117}
        reason: *rounding
      - where: {period: 2, series: full by gmm}
        printed: {real: 0.127, full by xmm: 0.949}
        reason: *gmm-rows
      - where: {period: 2, series: fundamentalist by xmm}
        printed: {real: 0.092, full by xmm: 0.582}
        reason: *rounding
      - where: {period: 2, series: fundamentalist by xmm}
        printed: {full by gmm: 0.484}
        reason: *gmm-rows
      - where: {period: 2, series: chartist by xmm}
        printed: {real: 0.081, full by xmm: 0.201, fundamentalist by xmm: -0.374}
        reason: *rounding
      - where: {period: 2, series: chartist by xmm}
        printed: {full by gmm: 0.313}
        reason: *gmm-rows
      - where: {period: 3, series: full by xmm}
        printed: {real: 0.112}
        reason: *rounding
      - where: {period: 3, series: full by gmm}
        printed: {real: 0.130, full by xmm: 0.821}
        reason: *gmm-rows
      - where: {period: 3, series: fundamentalist by xmm}
        printed: {real: 0.014, full by xmm: 0.410}
        reason: *rounding
      - where: {period: 3, series: fundamentalist by xmm}
        printed: {full by gmm: 0.077}
        reason: *gmm-rows
      - where: {period: 3, series: chartist by xmm}
        printed: {real: 0.151, full by xmm: 0.173, fundamentalist by xmm: -0.538}
        reason: *rounding
      - where: {period: 3, series: chartist by xmm}
        printed: {full by gmm: 0.473}
        reason: *gmm-rows
  - name: table-s5
    title: "Table S5. Markov switching, with the log price as the dependent variable"
    columns:
      published: "period-{period}-published/markov-switching/regimes/{figure}"
      stated: "period-{period}-stated/markov-switching/regimes/{figure}"
    tolerance: 0.002
    notes:
      - "The paper's text names the return as the dependent variable. Its table is obtained with the detrended log price."
    rows:
      - where: {period: 1}
        printed: {boom intercept/estimate: 0.183, boom intercept/std. error: 0.017, boom slope/estimate: -0.481, boom slope/std. error: 0.180, bust intercept/estimate: -0.276, bust intercept/std. error: 0.010, bust slope/estimate: -0.824, bust slope/std. error: 0.101}
      - where: {period: 1}
        printed: {boom to bust/estimate: 0.018, bust to boom/estimate: 0.019}
        reason: &transitions "The exact likelihood, which starts from the stationary probabilities, has its maximum up to 0.007 from the printed transition probabilities."
      - where: {period: 2}
        printed: {boom intercept/estimate: 0.148, boom intercept/std. error: 0.008, boom slope/estimate: 0.679, boom slope/std. error: 0.088, bust intercept/estimate: -0.198, bust intercept/std. error: 0.011, bust slope/estimate: 0.348, bust slope/std. error: 0.123}
      - where: {period: 2}
        printed: {boom to bust/estimate: 0.020, bust to boom/estimate: 0.015}
        reason: *transitions
      - where: {period: 3}
        printed: {boom intercept/estimate: -0.003, boom intercept/std. error: 0.009, boom slope/estimate: 1.864, boom slope/std. error: 0.033, bust intercept/estimate: -0.132, bust intercept/std. error: 0.013, bust slope/estimate: 0.446, bust slope/std. error: 0.038}
      - where: {period: 3}
        printed: {boom to bust/estimate: 0.025, bust to boom/estimate: 0.021}
        reason: *transitions
  - name: text-dickey-fuller
    title: "Supplement, in the text. Dickey-Fuller statistics"
    columns:
      published: "period-{period}-published/dickey-fuller/unit-root/none/{figure}"
      stated: "period-{period}-stated/dickey-fuller/unit-root/none/{figure}"
    tolerance: 0.0001
    rows:
      - where: {period: 1}
        printed: {statistic: 0.0702}
      - where: {period: 2}
        printed: {statistic: 0.9672}
      - where: {period: 3}
        printed: {statistic: -0.4081}
  - name: text-infeasible
    title: "Supplement, in the text. ELXM on one strategy"
    columns:
      published: "period-{period}-published/{model}/elxm/{figure}"
      stated: "period-{period}-stated/{model}/elxm/{figure}"
    rows:
      - where: {model: fundamentalist, period: 1}
        printed: {status: infeasible}
        reason: &feasible "The search finds a small feasible region. The comparison gives the LR there."
      - where: {model: fundamentalist, period: 2}
        printed: {status: infeasible}
        reason: *feasible
      - where: {model: fundamentalist, period: 3}
        printed: {status: infeasible}
        reason: *feasible
      - where: {model: chartist, period: 1}
        printed: {status: infeasible}
        reason: *feasible
      - where: {model: chartist, period: 2}
        printed: {status: infeasible}
        reason: *feasible
      - where: {model: chartist, period: 3}
        printed: {status: infeasible}
        reason: *feasible
  - name: conventions
    title: "What each convention does alone, in the full model"
    columns:
      sigma_mu: "period-{period}-{conventions}/full/{estimator}/sigma_mu"
      eta: "period-{period}-{conventions}/full/{estimator}/eta"
      tau: "period-{period}-{conventions}/full/{estimator}/tau"
      alpha: "period-{period}-{conventions}/full/{estimator}/alpha"
      J or LR: "period-{period}-{conventions}/full/{estimator}/statistic"
      p-value: "period-{period}-{conventions}/full/{estimator}/p-value"
    notes:
      - "'Published-but-alignment' is published in all but the alignment, and so on. Blocks affect empirical likelihood alone, so that row is compared with elxm."
    rows:
      - where: {period: 1, conventions: published, estimator: xmm}
      - where: {period: 1, conventions: published-but-alignment, estimator: xmm}
      - where: {period: 1, conventions: published-but-thresholds, estimator: xmm}
      - where: {period: 1, conventions: published-but-thin-moments, estimator: xmm}
      - where: {period: 1, conventions: published-but-bandwidth, estimator: xmm}
      - where: {period: 1, conventions: published-but-long-run-variance, estimator: xmm}
      - where: {period: 1, conventions: published, estimator: elxm}
      - where: {period: 1, conventions: published-but-blocks, estimator: elxm}
      - where: {period: 1, conventions: stated, estimator: xmm}
      - where: {period: 1, conventions: stated-but-alignment, estimator: xmm}
      - where: {period: 1, conventions: stated-but-thresholds, estimator: xmm}
      - where: {period: 1, conventions: stated-but-thin-moments, estimator: xmm}
      - where: {period: 1, conventions: stated-but-bandwidth, estimator: xmm}
      - where: {period: 1, conventions: stated-but-long-run-variance, estimator: xmm}
      - where: {period: 1, conventions: stated, estimator: elxm}
      - where: {period: 1, conventions: stated-but-blocks, estimator: elxm}
      - where: {period: 2, conventions: published, estimator: xmm}
      - where: {period: 2, conventions: published-but-alignment, estimator: xmm}
      - where: {period: 2, conventions: published-but-thresholds, estimator: xmm}
      - where: {period: 2, conventions: published-but-thin-moments, estimator: xmm}
      - where: {period: 2, conventions: published-but-bandwidth, estimator: xmm}
      - where: {period: 2, conventions: published-but-long-run-variance, estimator: xmm}
      - where: {period: 2, conventions: published, estimator: elxm}
      - where: {period: 2, conventions: published-but-blocks, estimator: elxm}
      - where: {period: 2, conventions: stated, estimator: xmm}
      - where: {period: 2, conventions: stated-but-alignment, estimator: xmm}
      - where: {period: 2, conventions: stated-but-thresholds, estimator: xmm}
      - where: {period: 2, conventions: stated-but-thin-moments, estimator: xmm}
      - where: {period: 2, conventions: stated-but-bandwidth, estimator: xmm}
      - where: {period: 2, conventions: stated-but-long-run-variance, estimator: xmm}
      - where: {period: 2, conventions: stated, estimator: elxm}
      - where: {period: 2, conventions: stated-but-blocks, estimator: elxm}
      - where: {period: 3, conventions: published, estimator: xmm}
      - where: {period: 3, conventions: published-but-alignment, estimator: xmm}
      - where: {period: 3, conventions: published-but-thresholds, estimator: xmm}
      - where: {period: 3, conventions: published-but-thin-moments, estimator: xmm}
      - where: {period: 3, conventions: published-but-bandwidth, estimator: xmm}
      - where: {period: 3, conventions: published-but-long-run-variance, estimator: xmm}
      - where: {period: 3, conventions: published, estimator: elxm}
      - where: {period: 3, conventions: published-but-blocks, estimator: elxm}
      - where: {period: 3, conventions: stated, estimator: xmm}
      - where: {period: 3, conventions: stated-but-alignment, estimator: xmm}
      - where: {period: 3, conventions: stated-but-thresholds, estimator: xmm}
      - where: {period: 3, conventions: stated-but-thin-moments, estimator: xmm}
      - where: {period: 3, conventions: stated-but-bandwidth, estimator: xmm}
      - where: {period: 3, conventions: stated-but-long-run-variance, estimator: xmm}
      - where: {period: 3, conventions: stated, estimator: elxm}
      - where: {period: 3, conventions: stated-but-blocks, estimator: elxm}
figures:
  - title: "Figure 1. Data, switching and fit in period 1"
    panels:
      - period-1-published/price
      - period-1-stated/price
      - period-1-published/full/xmm/fraction
      - period-1-stated/full/xmm/fraction
      - period-1-published/full/xmm/ecdf
      - period-1-stated/full/xmm/ecdf
  - title: "Figure 2. Data, switching and fit in period 2"
    panels:
      - period-2-published/price
      - period-2-stated/price
      - period-2-published/full/xmm/fraction
      - period-2-stated/full/xmm/fraction
      - period-2-published/full/xmm/ecdf
      - period-2-stated/full/xmm/ecdf
  - title: "Figure 3. Data, switching and fit in period 3"
    panels:
      - period-3-published/price
      - period-3-stated/price
      - period-3-published/full/xmm/fraction
      - period-3-stated/full/xmm/fraction
      - period-3-published/full/xmm/ecdf
      - period-3-stated/full/xmm/ecdf
  - title: "Figure S1. The trend signal"
    panels:
      - period-1-published/trend
      - period-1-stated/trend
      - period-2-published/trend
      - period-2-stated/trend
      - period-3-published/trend
      - period-3-stated/trend
  - title: "Figure S2. The fraction of chartists and the boom regime"
    panels:
      - period-1-published/full/xmm/fraction
      - period-1-stated/full/xmm/fraction
      - period-2-published/full/xmm/fraction
      - period-2-stated/full/xmm/fraction
      - period-3-published/full/xmm/fraction
      - period-3-stated/full/xmm/fraction
