# Written by expect.py for persistent.parquet: Lomax runs, alpha 0.6, mu 3, kappa 6, speed 0.4, noise 0.005, seed 3.
regime: levy
verdict: pass
data: {tracks: 100, points: 40000, dimension: 2, frame_interval: 1}
warnings:
  absent: [few_runs, not_calibrated, poor_fit, drift, rests, curved_runs, heterogeneity, confinement]
estimates:
  alpha: {min: 0.3836, max: 0.8164}  # truly 0.6
  mu: {min: 2.48, max: 3.628}  # truly 3
  psi: {min: 0.8994, max: 0.9253}  # truly 0.9124
  speed_mean: {min: 0.3921, max: 0.4081}  # truly 0.4
  d2: {min: 1.94, max: 3.218}  # truly 2.498
  gamma: {min: 3.668, max: 24.44}  # truly 9.468
  d_1_alpha: {min: 0.1296, max: 0.7924}  # truly 0.3204
  spread: {min: 17.53, max: 24.53}  # truly 20.73
  d_eff: absent
formulas:
  d2: mu * psi / (1 - psi) * speed_moment_2 / 2
  d2_speed_corrected: d2
  speed_moment_2: pow(speed_mean, 2)
  speed_moment_1_alpha: pow(speed_mean, 1 + alpha)
  gamma: -pow(alpha * mu, 1 + alpha) * Gamma(-alpha)
  d_1_alpha: gamma * speed_moment_1_alpha / mu * sin(alpha * pi/2) * Gamma(1 + alpha/2) / (sqrt(pi) * Gamma((3 + alpha)/2))
  spread: pow(d_1_alpha * spread_time, 1 / (1 + alpha))
