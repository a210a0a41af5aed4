# Twenty tracks of 200 frames, 0.05 s apart. Every step has the same length, and about one in ten follows a turn.
swimmers <- function(speed = 2) {
  set.seed(speed)
  tracks <- data.frame(track = rep(1:20, each = 200), frame = rep(0:199, 20))
  heading <- cumsum((runif(4000) < 0.1 | tracks$frame == 0) * runif(4000, -pi, pi))
  tracks$x <- ave(speed * 0.05 * cos(heading), tracks$track, FUN = cumsum)
  tracks$y <- ave(speed * 0.05 * sin(heading), tracks$track, FUN = cumsum)
  tracks
}

quietly <- function(expression) {
  suppressWarnings(expression, classes = "levyfit_warning")
}

quick <- function(command, data, ...) {
  quietly(command(data, frame_interval = 0.05, calibration.enabled = FALSE, sensitivity.enabled = FALSE, ...))
}

measured_speed <- function(data, ...) {
  quietly(levyfit_measure(data, ...))$estimates["motion_speed", "value"]
}
