# A TrackMate spots export in pixels and frames. `levyfit init` lists every setting.
version: 1
inputs: ["spots.csv"]
out: results
input:
  frame_interval: 0.05 # seconds
  pixel_size: 0.656 # micrometres
