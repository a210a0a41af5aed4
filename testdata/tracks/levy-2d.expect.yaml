# Written by expect.py for levy-2d.csv: Lomax runs, alpha 0.5, mu 2, kappa 1, speed 3, noise 0.05, seed 1.
regime: levy
verdict: pass
data: {tracks: 60, points: 18000, dimension: 2, frame_interval: 1}
warnings:
  absent: [few_runs, not_calibrated, poor_fit, drift, rests, curved_runs, heterogeneity, confinement]
estimates:
  alpha: {min: 0.2624, max: 0.7376}  # truly 0.5
  mu: {min: 1.525, max: 2.623}  # truly 2
  psi: {min: 0.371, max: 0.5218}  # truly 0.4464
  speed_mean: {min: 2.941, max: 3.061}  # truly 3
  d2: {min: 4.815, max: 10.94}  # truly 7.257
  gamma: {min: 1.572, max: 7.995}  # truly 3.545
  d_1_alpha: {min: 0.998, max: 13.16}  # truly 3.624
  spread: {min: 90.89, max: 122.4}  # truly 105.5
  d_eff: absent
formulas:
  d2: mu * psi / (1 - psi) * speed_moment_2 / 2
  d2_speed_corrected: d2
  speed_moment_2: pow(speed_mean, 2)
  speed_moment_1_alpha: pow(speed_mean, 1 + alpha)
  gamma: -pow(alpha * mu, 1 + alpha) * Gamma(-alpha)
  d_1_alpha: gamma * speed_moment_1_alpha / mu * sin(alpha * pi/2) * Gamma(1 + alpha/2) / (sqrt(pi) * Gamma((3 + alpha)/2))
  spread: pow(d_1_alpha * spread_time, 1 / (1 + alpha))
