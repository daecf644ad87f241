data_colour <- "grey65"
model_colour <- "#0072B2"

# More panels than this are too flat to read on a screen.
default_panels <- 3

plot.ham_fit <- function(x, which = NULL, main = NULL, ..., group = NULL) {
  series <- one_group(x$series, group)
  explained <- explained_series(x)
  choices <- setdiff(names(Filter(function(values) !all(is.na(values)), series)), c("group", "date", explained))
  if (is.null(which)) {
    which <- utils::head(choices, default_panels)
  }
  if (length(which) == 0 || !all(which %in% choices)) {
    fail("'which' must name some of this fit's series: ", toString(choices), ".")
  }
  if (is.null(main)) {
    main <- paste(c(paste(x$result$label, "by", x$result$estimatorLabel), series[["group"]][1]), collapse = ": ")
  }
  # A single panel takes its place in the caller's layout.
  if (length(which) > 1) {
    before <- graphics::par(mfrow = c(length(which), 1), mar = c(2.5, 4.5, 1.5, 1), oma = c(0, 0, 1.5, 0), cex = 0.9)
    on.exit(graphics::par(before))
  }
  for (name in which) {
    draw_panel(series, name, if (name %in% names(explained)) series[[explained[[name]]]], ...)
  }
  graphics::title(main, outer = length(which) > 1)
  invisible(x)
}

# Of a panel, the rows of one group: by default the first.
one_group <- function(series, group) {
  groups <- series[["group"]]
  if (!is.null(group) && !isTRUE(group %in% groups)) {
    fail("The fit has no group '", group[1], "'.")
  }
  if (is.null(groups)) series else series[groups == c(group, groups)[1], ]
}

draw_panel <- function(series, name, fitted, ...) {
  is_data <- name == "return" || !is.null(fitted)
  settings <- list(
    x = series$date, y = series[[name]], type = "l", xlab = "", ylab = name, bty = "l",
    ylim = range(series[[name]], fitted, finite = TRUE),
    col = if (is_data) data_colour else model_colour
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

# Okabe and Ito's, which the colour-blind can tell apart.
layer_colours <- c(model_colour, "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

plot.ham_diagnosis <- function(x, which = NULL, ...) {
  figures <- unlist(lapply(attr(x, "results"), `[[`, "figures"), recursive = FALSE)
  names(figures) <- if (length(figures) > 0) text_field(figures, "name")
  most_plots <- if (is.null(which)) default_panels else Inf
  which <- if (is.null(which)) utils::head(names(figures), default_panels) else which
  if (length(which) == 0 || !all(which %in% names(figures))) {
    fail("'which' must name some of this diagnostic's figures: ", toString(names(figures)), ".")
  }
  plots <- utils::head(unlist(lapply(figures[which], plots_of), recursive = FALSE), most_plots)
  if (length(plots) > 1) {
    layout <- grDevices::n2mfrow(length(plots))
    before <- graphics::par(mfrow = layout, mar = c(3.5, 4.5, 2, 1), mgp = c(2.2, 0.8, 0), cex = 0.9)
    on.exit(graphics::par(before))
  }
  for (figure in plots) {
    draw_figure(figure, ...)
  }
  invisible(x)
}

# Of a figure with a plot for each group or element, the first few.
plots_of <- function(figure) {
  panels <- vapply(figure$layers, function(layer) c(layer[["panel"]], NA_character_)[1], "")
  one_plot <- function(name) {
    figure$title <- paste0(figure$title, ": ", name)
    figure$layers <- figure$layers[panels %in% c(name, NA)]
    figure
  }
  shown <- utils::head(unique(panels[!is.na(panels)]), default_panels)
  if (length(shown) == 0) list(figure) else lapply(shown, one_plot)
}

draw_figure <- function(figure, ...) {
  every <- function(part, layers = figure$layers) unlist(lapply(layers, function(layer) as_numbers(layer[[part]])))
  scaled <- Filter(function(layer) layer$kind != "shade", figure$layers)
  across <- range(every("x"), finite = TRUE)
  settings <- list(
    x = if (figure$xAxis == "date") as.Date(across, origin = "1970-01-01") else across,
    y = pmin(range(every("y", scaled), every("upper"), finite = TRUE), c(figure$yMaximum, Inf)[1]),
    type = "n", bty = "l", xlab = c(figure$xLabel, "")[1], ylab = c(figure$yLabel, "")[1],
    main = figure$title, cex.main = 0.9, font.main = 1, log = if (figure$xAxis == "log" && across[1] > 0) "x" else ""
  )
  do.call(graphics::plot, utils::modifyList(settings, list(...)))

  labels <- text_field(figure$layers, "label")
  is_line <- text_field(figure$layers, "kind") %in% c("line", "steps", "points") & labels != "data"
  turns <- cumsum(is_line) - is_line
  colours <- ifelse(labels == "data", data_colour, layer_colours[1 + turns %% length(layer_colours)])
  colours <- unlist(Map(draw_layer, figure$layers, colours))
  if (sum(nzchar(labels)) > 1) {
    shown <- nzchar(labels)
    graphics::legend("topleft", labels[shown], col = colours[shown], lwd = 3, bty = "n", cex = 0.8)
  }
}

# Gives the colour as it was drawn.
draw_layer <- function(layer, colour) {
  x <- as_numbers(layer$x)
  y <- as_numbers(layer$y)
  upper <- as_numbers(layer[["upper"]])
  colour <- switch(layer$kind, band = , shade = grDevices::adjustcolor(colour, 0.2), guide = "grey30", colour)
  switch(layer$kind,
    band = graphics::polygon(c(x, rev(x)), c(y, rev(upper)), col = colour, border = NA),
    shade = graphics::abline(v = x[which(y > 0.5)], col = colour),
    ranges = graphics::segments(x, y, x, upper, col = colour),
    points = graphics::points(x, y, col = colour, pch = 20),
    graphics::lines(x, y, if (layer$kind == "steps") "s" else "l", col = colour, lty = 1 + (layer$kind == "guide"))
  )
  colour
}
