# E. coli swimming without confinement: Zhang et al., doi 10.1101/2024.09.29.615714.
# The tracks are in github.com/Seashell520/MotilityContinuum (CC BY-NC 4.0), as a TrackMate export in pixels and frames.
version: 1
inputs: ["dev1-pil0-dis0-rep3-02022024.csv"]
out: results/ecoli
input:
  frame_interval: 0.05 # seconds
  pixel_size: 0.656 # micrometres
