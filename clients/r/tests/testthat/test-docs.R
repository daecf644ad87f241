test_that("the examples of docs/r.md run", {
  skip_without_ham()
  page <- test_path("..", "..", "..", "..", "docs", "r.md")
  skip_if_not(file.exists(page), "docs/r.md is not beside the package")
  text <- paste(readLines(page, encoding = "UTF-8"), collapse = "\n")
  blocks <- regmatches(text, gregexpr("(?s)(?<=```r\n).*?(?=```)", text, perl = TRUE))[[1]]
  code <- parse(text = gsub("http://127.0.0.1:5080", local_server(), blocks, fixed = TRUE))

  withr::local_dir(withr::local_tempdir())
  withr::local_pdf(NULL)
  session <- new.env(parent = globalenv())
  expect_output(quietly(source(exprs = code, local = session, print.eval = TRUE)), "Did you mean 'garch'")
  expect_named(coef(session$fit), c("sigma_mu", "eta", "tau", "alpha"))
  expect_identical(session$remote$ranking, session$study$ranking)
  expect_true("at-bound" %in% session$narrow$warnings$code)
  expect_true(file.exists("report.html"))
})
