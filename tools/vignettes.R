# Installs accelife with its vignettes, and with whatever it lacks to knit them.
#
#   Rscript tools/vignettes.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/setup.R")

# rmarkdown would only say so after many minutes of compiling.
if (!nzchar(Sys.which("pandoc")) && !nzchar(Sys.getenv("RSTUDIO_PANDOC"))) {
  stop("Knitting needs pandoc. Install it, or run this in RStudio's terminal.", call. = FALSE)
}

needed <- c("base64enc", "ggplot2", "htmltools", "knitr", "rmarkdown", "scales")
install_checkout(extra = declared_packages("Suggests")[needed], vignettes = TRUE)
message("Done. In R, browseVignettes(\"accelife\") opens them.")
