result <- quick(levyfit_run, swimmers())

test_that("the tables hold the tracks", {
  expect_identical(result$tracks$track_id, 1:20)
  expect_equal(result$tracks$speed, rep(2, 20))
  expect_type(result$runs$censored, "logical")
  expect_equal(subset(result$curves, curve == "msd")$value[1] / 0.1^2, 1, tolerance = 0.01)
})

test_that("an open quantity has no number", {
  table <- estimate_table(list(estimates = list(
    alpha = list(value = 0.5, low = 0.1, high = 0.9, unit = "", open = TRUE),
    mu = list(value = 2, low = 1, high = NULL, unit = "s"),
    d_eff = NULL,
    spread_time = 10
  )))
  expect_equal(rownames(table), c("alpha", "mu", "d_eff"))
  expect_equal(table$value, c(NA, 2, NA))
  expect_equal(table$low, c(NA, 1, NA))
  expect_equal(table$high, c(NA, Inf, NA))
})

test_that("warnings are warnings", {
  drifting <- transform(swimmers(), x = x + frame)
  for (command in list(levyfit_measure, levyfit_run)) {
    quietly(expect_warning(command(drifting), "^drift: The tracks drift", class = "levyfit_warning"))
  }
})

test_that("the console shows the summary, and notebooks the report", {
  expect_output(print(result), "20 tracks, 4,000 points")
  skip_if_not_installed("repr")
  expect_match(repr::repr_html(result), "^<iframe [^<>]*&lt;svg[^<>]*></iframe>$", perl = TRUE)
  skip_if_not_installed("knitr")
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html")
  on.exit(knitr::opts_knit$restore())
  expect_match(knitr::knit_print(result), "<iframe ", fixed = TRUE)
})

test_that("a temporary folder lasts as long as the result", {
  own <- quick(levyfit_run, swimmers())
  folder <- own$folder
  gc()
  writeLines("a page", file.path(folder, "another.html"))
  files <- list.files(folder, recursive = TRUE)
  kept <- levyfit_save(own, tempfile())
  expect_error(levyfit_save(own, kept), "not empty")
  rm(own)
  gc()
  expect_false(dir.exists(folder))
  expect_equal(list.files(kept, recursive = TRUE), files)
})

test_that("units arrive whole in a locale that lacks their letters", {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  Sys.setlocale("LC_CTYPE", "C")
  measured <- quietly(levyfit_measure(swimmers(), frame_interval = 0.05, pixel_size = 1))
  expect_equal(measured$estimates["motion_speed", "unit"], "\u00b5m/s")
})
