#' @rdname alt_forecast
#' @param x An `alt_forecast`.
#' @rawNamespace S3method(ggplot2::autoplot, alt_forecast, autoplot_by_plot)
#' @export
plot.alt_forecast <- function(x, ...) {
  check_no_dots(...)
  table <- check_conditions(x, c("horizon", "estimate", "lower", "upper"), "x")
  drawn <- is.finite(table$horizon) & !is.na(table$estimate)
  if (!any(drawn)) abort_input("There is nothing to plot: no finite horizon has a forecast.")
  need_ggplot()
  table <- take_rows(table, drawn)
  # The open end of a lower bound is every unit, which would flatten the rest.
  open <- identical(attr(x, "side"), "lower")
  table$top <- if (open) pmax(table$estimate, table$lower) else table$upper
  unit <- attr(x, "time_unit")
  notes <- c(
    forecast_note(x), "Dots: the expected number.",
    if (!all(drawn)) "Horizons without an end or without a forecast are not drawn."
  )
  spread <- columns(x = "horizon", ymin = "lower", ymax = "top")
  expected <- columns(x = "horizon", y = "estimate")
  joined <- list(band_layer(table, spread), ggplot2::geom_line(expected, colour = ink))
  whole <- function(limits) unique(round(pretty(limits)))
  new_plot(table, paste0("Horizon", sub("(.+)", " (\\1)", unit)), "Failures to come", notes) +
    (if (nrow(table) > 1L) joined) +
    ggplot2::geom_linerange(spread, colour = safe_colours[1L], linewidth = 0.7, na.rm = TRUE) +
    ggplot2::geom_point(expected, colour = ink) +
    ggplot2::expand_limits(x = 0, y = 0:1) +
    even_scale("x") +
    ggplot2::scale_y_continuous(breaks = whole, labels = tick_labels)
}
