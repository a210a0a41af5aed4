test_that("settings go by their key, its end or a list", {
  expect_equal(measured_speed(swimmers(), frame_interval = 0.05, pixel_size = c("50%" = 3), z_size = NULL), 6)
  expect_equal(measured_speed(swimmers(), input = list(frame_interval = 0.1)), 1)
  expect_equal(measured_speed(swimmers(), frame_interval = 0.05, pixel_size = 500, output.length_unit = "mm"), 1)
  tracks <- transform(swimmers(), well = track %/% 10, cell = track %% 10, track = NULL)
  result <- quick(levyfit_run, tracks, columns = list(track = c("well", "cell")), rows = c("cell>=3", "cell<5"))
  expect_equal(result$tracks$track_id, c("0/3", "0/4", "1/3", "1/4"))
})

test_that("mistakes are errors that name the remedy", {
  expect_error(levyfit_run(swimmers(), pixle_size = 1), "did you mean \"input.pixel_size\"", class = "levyfit_error")
  expect_error(levyfit_run(swimmers(), length_unit = "mm"), "input.length_unit or output.length_unit")
  expect_error(levyfit_run(swimmers(), pixel_size = 1:2), "takes one")
  expect_error(levyfit_run(swimmers(), 0.05), "has no name")
  expect_error(levyfit_run(1:3), "give a data frame")
  expect_error(levyfit_run(swimmers(), columns = c(x = "nose")), "^tracks.csv: .*x=\"nose\"")
  before <- options(levyfit.binary = "no-such-levyfit")
  on.exit(options(before))
  expect_error(levyfit_run(swimmers()), "put it on the PATH")
})

test_that("dates and durations keep their fractions through daylight saving", {
  tracks <- swimmers()
  start <- as.POSIXct("2024-03-31 01:59:55", tz = "Europe/Berlin")
  for (time in list(start + tracks$frame * 0.05, as.difftime(59.9 + tracks$frame * 0.05 / 60, units = "mins"))) {
    expect_equal(measured_speed(data.frame(tracks[-2], time = time)), 2)
  }
})

test_that("no digit is lost, and missing points are skipped", {
  tracks <- transform(swimmers(), x = 1 + x * 1e-11, y = 1 + y * 1e-11)
  steps <- sqrt(diff(tracks$x)^2 + diff(tracks$y)^2)[diff(tracks$track) == 0]
  expect_equal(quietly(levyfit_measure(tracks))$results$data$mean_step / mean(steps), 1, tolerance = 1e-12)
  tracks[1:7, ] <- NA
  expect_equal(quietly(levyfit_measure(tracks))$results$data$points, 3993)
})

test_that("unusual names and ids come back as they were", {
  ids <- c("#1", "<script>x</script>", "a,b", "=1+1", "-/-", "007", "q\"r", "\u00e9;x", paste("cell", 1:12))
  tracks <- transform(swimmers(), track = factor(ids[track]))
  names(tracks)[1] <- "my \"cell\", no"
  tracks$notes <- I(as.list(1:4000))
  expect_setequal(quick(levyfit_run, tracks, columns = c(track = names(tracks)[1]))$tracks$track_id, ids)
})

test_that("paths go through no shell", {
  path <- tempfile("my $HOME; tracks", fileext = ".csv")
  write.csv(swimmers(), path, row.names = FALSE)
  expect_equal(measured_speed(path, frame_interval = 0.05), 2)
})
