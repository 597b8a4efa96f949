# How time and memory grow. Each function returns whether its rows stay within their ceilings.

bench_scaling <- function() {
  # The sizes take turns, so that a change in the machine's pace touches both.
  growth <- function(work, size) {
    large <- work(10 * size)
    small <- work(size)
    median(replicate(5, seconds(large, 1) / seconds(small, 1)))
  }
  unlist(lapply(c("mle", "lse", "wls", "mps", "cvm", "pce", "ade", "rtade"), function(method) {
    fit_of <- function(s) {
      data <- censored_test(s)
      function() suppressWarnings(alt_fit(Surv(time, status) ~ power(s), data, "weibull", method))
    }
    ratios <- c(
      "rows from 100,000" = growth(function(n) fit_of(sample(three_levels$s, n, TRUE)), 1e5),
      "levels from 1,000" = growth(function(n) fit_of(rep(runif(n, 0.5, 1), each = 20)), 1e3),
      "replicates from 5,000" = growth(function(n) function() run_study(n, method), 5e3)
    )
    Map(at_most, paste0("Ten times the ", names(ratios), ", ", method), ratios, 12, "times")
  }))
}

in_new_process <- function(work) callr::r(work, libpath = .libPaths())

# The peak memory of `work(data)` in a new process, over that of the data from `make()`. The
# kernel's high-water mark counts C++ memory too, but only Linux can reset it.
peak_memory <- function(make, work) {
  if (!file.exists("/proc/self/clear_refs")) {
    return(NULL)
  }
  file <- tempfile()
  on.exit(unlink(file))
  saveRDS(make(), file, compress = FALSE)
  measure <- function(file, work) {
    kilobytes <- function(field) {
      as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
    }
    data <- readRDS(file)
    loadNamespace("accelife")
    loadNamespace("survival")
    gc()
    writeLines("5", "/proc/self/clear_refs")
    before <- kilobytes("^VmRSS")
    work(data)
    1 + 1024 * (kilobytes("^VmHWM") - before) / as.numeric(object.size(data))
  }
  callr::r(measure, list(file, work), libpath = .libPaths())
}

bench_memory <- function() {
  ratio <- peak_memory(
    function() {
      s <- runif(5e6, 0.5, 1)
      data.frame(s = s, time = rweibull(5e6, 2, 1 / s), status = rbinom(5e6, 1, 0.8))
    },
    function(data) accelife::alt_fit(Surv(time, status) ~ power(s), data, "weibull")
  )
  work <- "Peak memory of a fit to 5 million rows, data included"
  if (!is.null(ratio)) at_most(work, ratio, 5, "times its data")
}

bench_loading <- function() {
  loading <- in_new_process(function() {
    before <- loadedNamespaces()
    taken <- system.time(library(accelife))[["elapsed"]]
    list(seconds = taken, packages = setdiff(loadedNamespaces(), c(before, "accelife")))
  })
  at_most(paste("library(), which loads", toString(loading$packages)), loading$seconds, 0.5, "s")
}
