# Written by expect.py for levy-3d.parquet: Lomax runs, alpha 0.4, mu 0.5, kappa 2, speed 20, noise 0.1, seed 2.
regime: levy
verdict: pass
data: {tracks: 80, points: 28000, dimension: 3, frame_interval: 0.2}
warnings:
  absent: [few_runs, not_calibrated, poor_fit, drift, rests, curved_runs, heterogeneity, confinement]
estimates:
  alpha: {min: 0.2092, max: 0.5908}  # truly 0.4
  mu: {min: 0.3714, max: 0.6731}  # truly 0.5
  psi: {min: 0.49, max: 0.5847}  # truly 0.5373
  speed_mean: {min: 19.6, max: 20.4}  # truly 20
  d2: {min: 54.26, max: 110.5}  # truly 77.42
  gamma: {min: 0.2488, max: 0.615}  # truly 0.3911
  d_1_alpha: {min: 4.274, max: 37.74}  # truly 12.7
  spread: {min: 110.6, max: 147}  # truly 127.5
  d_eff: absent
formulas:
  d2: mu * psi / (1 - psi) * speed_moment_2 / 3
  d2_speed_corrected: d2
  speed_moment_2: pow(speed_mean, 2)
  speed_moment_1_alpha: pow(speed_mean, 1 + alpha)
  gamma: -pow(alpha * mu, 1 + alpha) * Gamma(-alpha)
  d_1_alpha: gamma * speed_moment_1_alpha / mu * sin(alpha * pi/2) * 1 / (2 + alpha)
  spread: pow(d_1_alpha * spread_time, 1 / (1 + alpha))
