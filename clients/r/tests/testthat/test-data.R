expected <- if (nzchar(Sys.getenv("HAM_BIN"))) coef(fit_walk(market_file()))

test_that("every kind of date column gives the same fit", {
  skip_without_ham()
  days <- format(market$date)
  kinds <- list(
    days, factor(days), as.POSIXct(days, tz = "Asia/Tokyo"), as.POSIXct(paste(days, "23:30"), tz = "America/New_York")
  )
  for (dates in kinds) {
    fit <- fit_walk(tibble::tibble(when = dates, price = market$price, nested = as.list(days)))
    expect_identical(coef(fit), expected)
    expect_identical(fit$series$date, market$date[-1])
  }
  expect_identical(coef(fit_walk(data.frame(price = market$price, row.names = days))), expected)
})

test_that("a ts keeps its dates", {
  skip_without_ham()
  monthly <- fit_walk(ts(cbind(other = 1:240, price = market$price), start = 1990, frequency = 12))
  expect_identical(coef(monthly), expected)
  expect_identical(glance(monthly)$from, "1990-02")
  expect_identical(glance(fit_walk(ts(market$price, start = c(1950, 4), frequency = 4)))$from, "1951-Q1")
  expect_identical(glance(fit_walk(ts(market$price, start = 1780)))$to, "2019")
  returns <- ts(diff(log(market$price)), start = c(1990, 2), frequency = 12)
  expect_equal(coef(fit_walk(returns, returns = "r", returns_unit = "log")), expected)
})

test_that("missing values shorten the ends, and inside are an error that names the frame's row", {
  skip_without_ham()
  gappy <- market
  gappy$price[c(1, 2, 240)] <- c(NA, NaN, NA)
  expect_identical(nobs(fit_walk(gappy)), 236L)
  gappy$price[10] <- NA
  expect_error(fit_walk(gappy), "^data, row 10 \\(1990-10\\): the price is missing", class = "ham_error")
})

test_that("odd names and values survive, in the C locale too", {
  skip_without_ham()
  name <- "--Kurs, \"\u00e4\" \u4ef7\u683c; $(x) 'y'"
  panel <- rbind(cbind(market[1:120, ], firm = "-a,\u00df"), cbind(market[121:240, ], firm = "-b"))
  panel <- rbind(panel, data.frame(date = market$date, price = 1, firm = "c"))
  names(panel)[2] <- name
  for (locale in c(Sys.getlocale("LC_CTYPE"), "C")) {
    withr::with_locale(c(LC_CTYPE = locale), {
      fit <- quietly(fit_walk(panel, price = name, where = list(firm = c("-a,\u00df", "-b"))))
      expect_identical(coef(fit), expected)
    })
  }
  expect_error(fit_walk(market, price = "\u4ef7"), "no column '\u4ef7'", class = "ham_error")
})

test_that("bad data and arguments are errors that name the cause", {
  expect_error(ham_fit(EuStockMarkets), "frequency 260", class = "ham_error")
  expect_error(ham_fit(market$price), "not numeric", class = "ham_error")
  expect_error(ham_fit(market[0, ]), "empty", class = "ham_error")
  expect_error(ham_fit(market, 3), "'model'", class = "ham_error")
  expect_error(ham_fit(market, "full", "xmm", 1), "need names", class = "ham_error")
  expect_error(ham_fit(market, fix = c(mu = NA)), "'fix'", class = "ham_error")
  expect_error(ham_simulate("garch"), "periods", class = "ham_error")
  expect_error(ham_run(list(data = market)), "as 'data'", class = "ham_error")
  expect_length(scratch_folders(), 0)
})

test_that("arguments become flags", {
  arguments <- list(
    date_format = "ymd", fresh = TRUE, verbose = FALSE, to = NULL, seed = 1e5, plugins = c("a", "b"),
    bounds = list(mu = c(-1, 0.5)), set = list(noise = TRUE, statistics = c("sd", "acf:1")), series = c(rate = "a,b")
  )
  expect_identical(as_flags(arguments), c(
    "--date-format=ymd", "--fresh", "--seed=100000", "--plugins=a", "--plugins=b",
    "--bounds=mu=-1:0.5", "--set=noise=true", "--set=statistics=sd,acf:1", "--series=rate=a,b"
  ))
})

test_that("xts and zoo series keep their dates", {
  skip_without_ham()
  kinds <- list(
    zoo::zoo(market$price, market$date),
    zoo::zoo(market$price, zoo::as.yearmon(market$date)),
    zoo::zooreg(market$price, start = 1990, frequency = 12),
    xts::xts(market$price, as.POSIXct(format(market$date), tz = "Asia/Tokyo"))
  )
  for (series in kinds) {
    fit <- fit_walk(series)
    expect_identical(coef(fit), expected)
    expect_identical(fit$series$date, market$date[-1])
  }
  quarterly <- zoo::zoo(market$price, zoo::as.yearqtr(1950 + 0:239 / 4))
  expect_identical(glance(fit_walk(quarterly, to = zoo::as.yearqtr("1999 Q3")))$to, "1999-Q3")
})

test_that("quantmod's columns give the adjusted price", {
  skip_without_ham()
  quotes <- outer(market$price, c(3, 4, 1, 2, 1000, 0), `+`)
  colnames(quotes) <- paste0("GSPC.", c("Open", "High", "Low", "Close", "Volume", "Adjusted"))
  series <- xts::xts(quotes, market$date)
  expect_identical(coef(fit_walk(series)), expected)
  expect_identical(coef(fit_walk(as.data.frame(series))), expected)
  expect_identical(coef(fit_walk(series, price = "GSPC.Close")), coef(fit_walk(series[, "GSPC.Close"])))
})

test_that("a yearmon is a month, in a flag and in a study", {
  skip_without_ham()
  march <- zoo::as.yearmon(1995 + 2 / 12)
  expect_identical(glance(fit_walk(market, from = march))$from, "1995-03")
  expect_identical(study_node(list(from = march)), list(from = "1995-03"))
})
