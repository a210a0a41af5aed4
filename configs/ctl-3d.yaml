# Cytotoxic T cells in 3D: Galeano Niño et al. 2020, eLife 9:e56554.
# The tracks are in github.com/marknormanread/TcellSwarming (GPL-3), as tidied Imaris positions in micrometres.
version: 1
inputs: ["no_attraction_Position*.csv"]
out: results/ctl-3d
input:
  frame_interval: 20 # seconds
