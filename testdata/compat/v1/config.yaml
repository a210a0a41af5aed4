version: 1
inputs: ["tracks.csv"]
out: "results"
seed: 7
workers: 0
input:
  frame_interval: 0
  pixel_size: 0.5
  length_unit: "µm"
  time_unit: "s"
  columns:
    track: "1"
    t: "t"
    frame: ""
    x: "x"
    y: "y"
    z: ""
  max_gap: 0
  conflicts: "error"
  jump_speed: 0
  filter:
    rows: ["track_id!=3"]
    min_points: 5
    min_duration: 0
    min_length: 0
    min_extent: 0
    min_speed: 0
    max_speed: 0
    drop_still: false
  body_part: ""
  min_likelihood: 0
  wide: false
  separator: "auto"
  decimal: "auto"
  encoding: ""
  skip_lines: 0
  sheet: ""
  date_order: "auto"
  date_column: ""
  time_zone: ""
  short_clock: "auto"
  coordinates: "auto"
drift:
  subtract: true
segment:
  method: "changepoint"
  penalty: 1
  angle_degrees: 30
  speed_fraction: 0.5
estimate:
  resamples: 200
  min_runs: 200
calibration:
  enabled: true
  effort: 1
validation:
  tolerance: 0.05
  significance: 0.01
  turns: "fitted"
  speeds: "fitted"
  start: "fitted"
sensitivity:
  enabled: true
report:
  enabled: false
  formats: ["pdf"]
walk:
  dim: 2
  law: "lomax"
  alpha: 0.5
  mu: 1
  kappa: 1
  speed: 20
  speed_cv: 0
  start: "stationary"
  rest: 0
  wobble: 0
  mu_spread: 0
  speed_spread: 0
  still: 0
  fluctuation: 0
  fluctuation_time: 1
  drift: 0
recording:
  tracks: 200
  frames: 500
  frame_interval: 0.2
  noise: 0.2
