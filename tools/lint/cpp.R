# Checks of the C++: layout with clang-format, warnings with R's compiler, and clang-tidy.

r_config <- function(variable) {
  value <- system2(file.path(R.home("bin"), "R"), c("CMD", "config", variable), stdout = TRUE)
  scan(text = value, what = "", quiet = TRUE)
}

# Others' headers are system headers, so that only this package's code is judged. R's are hidden
# from all but the bindings, since the core must not include them.
compiler_flags <- function(file) {
  packages <- names(declared_packages("LinkingTo"))
  headers <- vapply(packages, function(package) system.file("include", package = package), "")
  if (startsWith(file, "src/bind")) {
    headers <- c(headers, R.home("include"))
  }
  c("-std=c++17", "-Isrc", "-Wall", "-Wextra", rbind("-isystem", headers))
}

# Runs the command that `command_for` gives for each file, and keeps the output of those that fail.
check_with <- function(files, command_for) {
  check_each(files, function(file) {
    command <- command_for(file)
    if (!nzchar(Sys.which(command[1L]))) {
      return(paste(command[1L], "is not on the PATH. Install it to run this step."))
    }
    log <- tempfile(fileext = ".log")
    status <- system2(command[1L], shQuote(command[-1L]), log, log)
    if (status != 0L) c(readLines(log), paste(command[1L], "rejects", file))
  })
}

check_clang_format <- function(paths) {
  files <- source_files(c("src", "tools", "tests"), "\\.(cpp|h|hpp|inc)$", paths)
  check_with(files, function(file) c("clang-format", "--dry-run", "--Werror", file))
}

# Nearly all the time spent on a file goes on others' headers, so the files of a folder are checked
# as one unit. Their private names must therefore differ. Each kernel needs a unit to itself.
source_units <- function(paths) {
  files <- source_files(c("src", "tools/platforms"), "\\.cpp$", paths)
  units <- ifelse(startsWith(files, "src/bind"), "src/bind", dirname(files))
  split(files, ifelse(units == "src/core/isa", files, units))
}

# The static analyser follows included sources only from a file whose name has "UnifiedSource".
unified_source <- function(files) {
  unit <- tempfile("UnifiedSource", fileext = ".cpp")
  lines <- '#include "%s"  // NOLINT(bugprone-suspicious-include)'
  writeLines(sprintf(lines, normalizePath(files, "/")), unit)
  unit
}

check_units <- function(paths, command_for) {
  units <- source_units(paths)
  check_with(names(units), function(name) {
    command_for(unified_source(units[[name]]), compiler_flags(name))
  })
}

check_compiler <- function(paths) {
  compiler <- r_config("CXX17")
  check_units(paths, function(unit, flags) c(compiler, flags, "-Werror", "-fsyntax-only", unit))
}

# The analyser spends most of its time on functions with more paths than any budget covers, so it
# has that of its shallow mode. In the bindings it would spend it all in Rcpp's own templates.
check_clang_tidy <- function(paths) {
  check_units(paths, function(unit, flags) {
    binds <- R.home("include") %in% flags
    settings <- c("max-nodes=75000", if (binds) "c++-template-inlining=false")
    flags <- c(flags, rbind("-Xclang", "-analyzer-config", "-Xclang", settings))
    c("clang-tidy", "--quiet", "--config-file=.clang-tidy", unit, "--", flags)
  })
}
