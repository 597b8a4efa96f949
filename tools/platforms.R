# Cross-compiles the core for 64-bit ARM and for Windows, runs the fits of tools/platforms/fits.cpp
# under qemu and wine with each kernel that they offer, and compares the answers with native ones.
#
#   Rscript tools/platforms.R [aarch64] [windows] [--optimised] [--objects=FOLDER]
#
# To save time only the kernels are optimised; --optimised builds the rest as R does too. --objects
# names a src/ folder in which R has built the package, whose objects then give this machine's
# answers. It needs x86-64 Linux with Debian's g++-aarch64-linux-gnu, qemu-user,
# g++-mingw-w64-x86-64-posix, wine and wine64. The last line is "N passed, N failed".

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/setup.R")
source("tools/lint/files.R")
source("tools/lint/cpp.R")
source("tools/platforms/build.R")

# On a difference, relative to a value that is above 1. Positive quantities come as logarithms.
# Where several searches reach one optimum, rounding picks among ends with the same objective.
tolerance_of <- function(quantity) ifelse(quantity == "objective", 1e-11, 1e-7)

has_avx2 <- function() {
  flags <- grep("^flags", readLines("/proc/cpuinfo"), value = TRUE)[1L]
  all(c("avx2", "fma") %in% strsplit(flags, " ", fixed = TRUE)[[1L]])
}

# Says how a check went, and returns whether it passed.
verdict <- function(check, findings) {
  writeLines(c(findings, paste0(check, ": ", if (length(findings) == 0L) "ok" else "FAILED")))
  length(findings) == 0L
}

# The driver's answers, as a table for each kernel.
answers_from <- function(command) {
  fields <- list(kernel = "", case = "", quantity = "", value = "")
  answers <- as.data.frame(scan(text = output_of(command), what = fields, sep = "\t", quiet = TRUE))
  answers$value <- suppressWarnings(as.numeric(answers$value))
  split(answers[-1L], answers$kernel)
}

# Whether each case agrees. A value that either side lacks, or that is not finite, does not.
compare_answers <- function(found, expected, label) {
  both <- merge(found, expected, c("case", "quantity"), all = TRUE, suffixes = c("", "_expected"))
  difference <- abs(both$value - both$value_expected) / pmax(abs(both$value_expected), 1)
  agrees <- !is.na(difference) & difference <= tolerance_of(both$quantity)
  findings <- sprintf(
    "%s, %s: %.15g, but %.15g here", both$case, both$quantity, both$value, both$value_expected
  )
  verdict(sprintf(
    "%s: %d numbers of %d fits differ by at most %.1e",
    label, nrow(both), length(unique(both$case)), max(difference)
  ), findings[!agrees])
  tapply(agrees, both$case, all)
}

compare_kernels_of <- function(name, command, kernels, expected) {
  answers <- answers_from(command)
  c(
    verdict(
      paste(name, "runs", toString(kernels)),
      if (!setequal(names(answers), kernels)) paste("It ran", toString(names(answers)))
    ),
    unlist(Map(compare_answers, answers, list(expected), paste(name, names(answers))))
  )
}

# One such move would crash only when the stack happened to be misaligned, which a run may not show.
aligned_wide_moves <- function(object) {
  code <- output_of(c("x86_64-w64-mingw32-objdump", "-d", "--no-show-raw-insn", object))
  wide <- grep("%ymm", code, fixed = TRUE, value = TRUE)
  if (length(wide) == 0L) {
    return(paste(object, "has no AVX code."))
  }
  utils::head(grep("vmov(ap[sd]|dqa|nt).*\\(", wide, value = TRUE))
}

# Debian's compiler is patched to avoid such moves, so its objects cannot show that the flags remove
# them. One that is written in assembly can.
flags_remove_aligned_moves <- function(compiler, flags) {
  writeLines('asm("vmovapd %ymm0, (%rsp)");', "aligned.cpp")
  moves_with <- function(flags) {
    output_of(c(compiler, flags, "-c", "aligned.cpp", "-o", "aligned.o"))
    aligned_wide_moves("aligned.o")
  }
  c(if (length(moves_with(NULL)) == 0L) "The search misses an aligned move.", moves_with(flags))
}

check_aarch64 <- function(expected, optimised) {
  program <- build_driver("aarch64", "aarch64-linux-gnu-g++", optimised = optimised)
  compare_kernels_of("aarch64", c("qemu-aarch64", program), "portable", expected)
}

# The flags are those of R's own build for Windows, and those that the package's makefile finds.
check_windows <- function(expected, optimised) {
  compiler <- "x86_64-w64-mingw32-g++-posix"
  output_of(c("make", "-C", "src", "-f", "Makevars.win", "kernel.flags", paste0("CXX=", compiler)))
  flags <- c("-mfpmath=sse", "-msse2", "-mstackrealign", "@src/kernel.flags")
  program <- build_driver("windows", compiler, flags, optimised)
  # Without these two libraries, a new wine folder does not look for .NET and a browser to install.
  Sys.setenv(
    WINEPREFIX = file.path(getwd(), "wine"), WINEDEBUG = "-all",
    WINEDLLOVERRIDES = "mscoree,mshtml="
  )
  on.exit(system2("wineserver", "--wait"))
  kernels <- c(if (has_avx2()) "avx2", "portable")
  c(
    verdict("windows flags remove aligned moves", flags_remove_aligned_moves(compiler, flags)),
    verdict("windows has no aligned wide move", aligned_wide_moves("windows/avx2.o")),
    compare_kernels_of("windows", c("wine", program), kernels, expected)
  )
}

native_answers <- function(objects) {
  program <- build_driver("native", r_config("CXX17"), objects = objects)
  answers_from(program)[["portable"]]
}

checks <- list(aarch64 = check_aarch64, windows = check_windows)
arguments <- commandArgs(trailingOnly = TRUE)
names_objects <- startsWith(arguments, "--objects=")
objects <- normalizePath(sub("--objects=", "", arguments[names_objects]), mustWork = TRUE)
chosen <- setdiff(arguments[!names_objects], "--optimised")
if (length(chosen) > 0L) checks <- checks[match.arg(chosen, names(checks), several.ok = TRUE)]

install_missing(declared_packages("LinkingTo"))
enter_copy_of_sources()
expected <- native_answers(objects)
passed <- unlist(Map(function(name, check) {
  tryCatch(
    check(expected, "--optimised" %in% arguments),
    error = function(condition) verdict(name, conditionMessage(condition))
  )
}, names(checks), checks))
cat(sprintf("%d passed, %d failed\n", sum(passed), sum(!passed)))
quit(status = as.integer(!all(passed)))
