# Written by expect.py for diffusive.csv: exponential runs, mu 4, kappa 1.5, speed 2, noise 0.05, seed 4.
regime: diffusive
verdict: pass
data: {tracks: 40, points: 12000, dimension: 2, frame_interval: 1}
warnings:
  absent: [few_runs, not_calibrated, poor_fit, drift, rests, curved_runs, heterogeneity, confinement]
estimates:
  mu: {min: 3.584, max: 4.464}  # truly 4
  psi: {min: 0.487, max: 0.7052}  # truly 0.5961
  speed_mean: {min: 1.96, max: 2.04}  # truly 2
  d2: {min: 7.395, max: 18.86}  # truly 11.81
  d_eff: {min: 14.76, max: 26.59}  # truly 19.81
  d_1_alpha: absent
formulas:
  d2: mu * psi / (1 - psi) * speed_moment_2 / 2
  d2_speed_corrected: d2
  speed_moment_2: pow(speed_mean, 2)
  d_eff_as_printed: mu * speed_moment_2 / 2 + d2
