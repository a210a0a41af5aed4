# A table without a header, in micrometres and seconds, checked with the measured turns and speeds.
version: 1
inputs: ["cells.txt"]
out: results
input:
  columns: {track: 2, t: 3, x: 4, y: 5, z: 6}
  length_unit: µm
  time_unit: s
validation:
  turns: measured
  speeds: measured
