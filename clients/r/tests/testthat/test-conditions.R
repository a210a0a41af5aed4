speed_row <- function(...) {
  table <- quietly(levyfit_compare(...))$table
  table[table$quantity == "motion_speed", ]
}

test_that("a data frame becomes a comparison", {
  film <- function(genotype, day, speed) cbind(swimmers(speed), genotype, day)
  tracks <- do.call(rbind, Map(film, rep(c("+/+", "#dose=1, <b>"), each = 2), c(1, 2), c(2, 8, 4, 36)))
  batch <- quick(levyfit_batch, tracks, condition = "genotype", replicate = "day")
  expect_equal(batch$summary$motion_speed, c(2, 8, 4, 36))
  row <- speed_row(batch, paired = TRUE)
  expect_equal(c(row$condition, row$reference, row$method), c("#dose=1, <b>", "+/+", "paired"))
  expect_equal(row$ratio, 3) # the geometric mean of 2 and 4.5
})

test_that("the first level of a factor is the reference", {
  tracks <- rbind(cbind(swimmers(6), treatment = "drug"), cbind(swimmers(2), treatment = "control"))
  tracks$treatment <- factor(tracks$treatment, c("control", "drug"))
  expect_equal(speed_row(quick(levyfit_batch, tracks, condition = "treatment"))$reference, "control")
})

test_that("results go straight to the comparison", {
  results <- lapply(c(2, 4, 9), function(speed) quick(levyfit_run, swimmers(speed)))
  # The geometric mean of 4 and 9 is three times 2.
  expect_equal(speed_row(fast = results[2:3], slow = results[[1]], reference = "slow")$ratio, 3)
  expect_equal(speed_row(list(a = results[[1]], b = results[[2]]))$ratio, 2)
  expect_equal(speed_row(results[[1]], results[[2]])$condition, "data set 2")
  expect_error(levyfit_compare(a = swimmers()), "give what levyfit_run")
})

test_that("a failed data set is a warning, unless all fail", {
  sheet <- data.frame(file = tempfile(fileext = c(".csv", ".csv")), frame_interval = c(0.1, NA))
  write.csv(swimmers(), sheet$file[1], row.names = FALSE)
  expect_warning(batch <- levyfit_batch(sheet, calibration.enabled = FALSE), "1 of 2 data sets failed")
  expect_equal(batch$summary$motion_speed, c(1, NA))
  expect_error(levyfit_batch(sheet, columns = c(x = "nose")), "2 of 2 data sets failed")
})
