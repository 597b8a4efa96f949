# Checks of the R code: style with lintr, and names and calls with codetools.

# Both checks resolve names in the namespace. A fake install gives the checkout's own in seconds,
# as it compiles nothing.
load_checkout <- function() {
  if (!isNamespaceLoaded("accelife")) {
    folder <- tempfile("library")
    dir.create(folder)
    flags <- c("--fake", "--no-docs", "--no-byte-compile")
    run_r("R", c("CMD", "INSTALL", flags, "-l", folder, build_tarball()))
    loadNamespace("accelife", lib.loc = c(folder, .libPaths()))
  }
  asNamespace("accelife")
}

# Scripts and tests also see attached packages and what the files they source define.
names_in_scope <- function(file) {
  folder <- sub("/.*", "", file)
  if (folder == "R") {
    return(character())
  }
  pattern <- if (folder == "tests") "^(helper|setup).*\\.R$" else "\\.R$"
  shared <- list.files(folder, pattern, recursive = TRUE, full.names = TRUE)
  c(
    unlist(lapply(shared, top_level_names)),
    names(getNamespaceInfo("accelife", "lazydata")),
    if (folder == "tests") getNamespaceExports("testthat")
  )
}

# cyclocomp would take half of lintr's time, mostly on code that hardly branches. With three of
# these words an expression scores at most 10, and the limit is 15.
only_where_branching <- function(linter) {
  words <- c("if", "for", "while", "repeat", "&&", "||", "return", "break", "next")
  lintr::Linter(function(source_expression) {
    branches <- sum(source_expression$parsed_content$text %in% words)
    if (branches > 3L) linter(source_expression) else list()
  })
}

project_linters <- function() {
  linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))
  slow <- names(linters) == "cyclocomp_linter"
  replace(linters, slow, lapply(linters[slow], only_where_branching))
}

lint_file <- function(file, linters) {
  scope <- attach(NULL, name = "lint_scope")
  on.exit(detach("lint_scope"))
  for (name in names_in_scope(file)) {
    assign(name, function(...) NULL, scope)
  }
  lints <- as.data.frame(lintr::lint(file, linters = linters))
  sprintf(
    "%s:%d:%d: [%s] %s",
    file, lints$line_number, lints$column_number, lints$linter, lints$message
  )
}

check_lintr <- function(paths) {
  load_checkout()
  linters <- project_linters()
  folders <- c("R", "tests", "tools", "data-raw", "vignettes", "inst")
  files <- source_files(folders, "\\.(R|Rmd)$", paths)
  check_each(files, function(file) lint_file(file, linters))
}

# Always covers the whole namespace. It runs where only base is attached, so that a call to stats
# or utils without an import is found.
check_codetools <- function(paths) {
  library_path <- dirname(getNamespaceInfo(load_checkout(), "path"))
  code <- bquote({
    namespace <- loadNamespace("accelife", lib.loc = c(.(library_path), .libPaths()))
    codetools::checkUsageEnv(
      namespace,
      suppressPartialMatchArgs = FALSE,
      suppressUndefined = c(".Generic", ".Class", utils::globalVariables(package = namespace))
    )
  })
  script <- tempfile(fileext = ".R")
  writeLines(deparse(code), script)
  rscript <- file.path(R.home("bin"), "Rscript")
  findings <- system2(rscript, c("--default-packages=NULL", shQuote(script)), TRUE, TRUE)
  # The fake install registers no compiled routines.
  findings[!grepl("global variable ._accelife_", findings)]
}
