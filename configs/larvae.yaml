# Drosophila larvae: Sims et al. 2019, eLife 8:e50316; data at doi 10.5061/dryad.7m0cfxpq0.
# One track a file, already smoothed. The Date column steps by 1 s, but seems to count frames at 2 Hz.
version: 1
inputs: ["BL_22_control_-_*.csv"]
out: results/larvae
input:
  frame_interval: 0.5 # seconds
  length_unit: mm
