data_colour <- "grey65"
model_colour <- "#0072B2"

# More panels than this are too flat to read on a screen.
default_panels <- 3

plot.ham_fit <- function(x, which = NULL, main = NULL, ...) {
  series <- x$series
  choices <- setdiff(names(Filter(function(values) !all(is.na(values)), series)), c("date", "fitted"))
  if (is.null(which)) {
    which <- utils::head(choices, default_panels)
  }
  if (length(which) == 0 || !all(which %in% choices)) {
    fail("'which' must name some of this fit's series: ", toString(choices), ".")
  }
  if (is.null(main)) {
    main <- paste(x$result$label, "by", x$result$estimatorLabel)
  }
  # A single panel takes its place in the caller's layout.
  if (length(which) > 1) {
    before <- graphics::par(mfrow = c(length(which), 1), mar = c(2.5, 4.5, 1.5, 1), oma = c(0, 0, 1.5, 0), cex = 0.9)
    on.exit(graphics::par(before))
  }
  for (name in which) {
    draw_panel(series, name, ...)
  }
  graphics::title(main, outer = length(which) > 1)
  invisible(x)
}

draw_panel <- function(series, name, ...) {
  is_return <- name == "return"
  fitted <- if (is_return) series[["fitted"]]
  settings <- list(
    x = series$date, y = series[[name]], type = "l", xlab = "", ylab = name, bty = "l",
    ylim = range(series[[name]], fitted, finite = TRUE),
    col = if (is_return) data_colour else model_colour
  )
  do.call(graphics::plot, utils::modifyList(settings, list(...)))
  if (!is.null(fitted)) {
    graphics::lines(series$date, fitted, col = model_colour)
    graphics::legend(
      "bottomright", c("data", "fitted"),
      col = c(data_colour, model_colour), lwd = 2, horiz = TRUE, bty = "n", inset = c(0, 0.97), xpd = NA
    )
  }
}
