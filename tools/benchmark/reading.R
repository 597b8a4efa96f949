# read_alt() on a long text file, beside read.csv().

# A censored test at three temperatures, as an instrument logs it or as write.csv() saves it.
write_long_test <- function(rows, style) {
  life <- rweibull(rows, 2, 3000)
  data <- data.frame(
    temp = sample(c(85, 105, 125), rows, TRUE), time = pmin(life, 4000),
    status = ifelse(life < 4000, "F", "S")
  )
  path <- tempfile(fileext = ".csv")
  logged <- style == "logged"
  if (logged) data$time <- round(data$time, 2)
  write.csv(data, path, row.names = !logged, quote = !logged)
  path
}

# The growth of a new process at its peak, in bytes. Only Linux can reset that mark.
reading_peak <- function(path) {
  callr::r(libpath = .libPaths(), args = list(path), function(path) {
    kilobytes <- function(field) {
      as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
    }
    read <- function(path) suppressMessages(accelife::read_alt(path))
    read(system.file("extdata", "insulation.csv", package = "accelife"))
    gc()
    writeLines("5", "/proc/self/clear_refs")
    before <- kilobytes("^VmRSS")
    read(path)
    1024 * (kilobytes("^VmHWM") - before)
  })
}

bench_reading <- function() {
  read <- function(path) suppressMessages(read_alt(path))
  unlist(lapply(c("logged", "by write.csv()"), function(style) {
    long <- write_long_test(1e6, style)
    short <- write_long_test(1e5, style)
    on.exit(unlink(c(long, short)))
    ours <- read(long)
    peer <- read.csv(long)
    agree <- close_to(ours$time, peer$time, 1e-15) && all(ours$temp == peer$temp) &&
      all(ours$status == (peer$status == "F"))
    taken <- seconds_in_turn(list(
      function() read(long), function() read.csv(long), function() read(short)
    ))
    work <- paste("Reading a million rows,", style)
    c(
      compare(paste0(work, "; read.csv"), taken[1], taken[2], 1, agree),
      at_most(paste0(work, ", over a tenth of them"), taken[1] / taken[3], 12, "times"),
      if (file.exists("/proc/self/clear_refs")) {
        peak <- reading_peak(long) / file.size(long)
        at_most(paste0(work, ": peak memory"), peak, 6, "times the file")
      }
    )
  }))
}
