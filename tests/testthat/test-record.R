# The entries of `found` that differ from `recorded` by more than rounding, as text to show.
departures <- function(found, recorded, tolerance = 1e-6) {
  agree <- function(x, y) {
    if (length(x) != length(y)) {
      return(FALSE)
    }
    numbers <- suppressWarnings(cbind(as.numeric(x), as.numeric(y)))
    close <- abs(numbers[, 1] - numbers[, 2]) <= tolerance * pmax(abs(numbers[, 2]), 1e-3)
    all(x == y | (close & is.finite(numbers[, 2])) %in% TRUE)
  }
  differs <- !mapply(agree, strsplit(found, " "), strsplit(recorded, " "))
  sprintf("%s is %s, not %s", names(found), found, recorded)[differs]
}

test_that("a departure from the record is more than rounding, or another word", {
  found <- c(a = "1.0000001 NA", b = "1.00001", c = "1 accelife_at_bound", d = "5", e = "NA")
  recorded <- c("1 NA", "1", "1", "Inf", "0")
  expect_identical(substr(departures(found, recorded), 1, 1), c("b", "c", "d", "e"))
})

record <- read_record(test_path("fixtures", "release-record.tsv"))

for (dist in all_dists) {
  test_that(paste("the", dist, "family gives the answers of the release"), {
    found <- record_answers(dist)
    recorded <- record[startsWith(names(record), paste0(dist, " "))]
    expect_setequal(names(found), names(recorded))
    expect_identical(departures(found, recorded[names(found)]), character())
  })
}
