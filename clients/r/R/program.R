ham_program <- function(required = TRUE) {
  bundled <- system.file("bin", if (.Platform$OS.type == "windows") "ham.exe" else "ham", package = "hamfit")
  named <- path.expand(Sys.getenv("HAM_BIN"))
  program <- Find(nzchar, c(bundled, named, Sys.which("ham")), nomatch = "")
  if (utils::file_test("-f", program) && utils::file_test("-x", program)) {
    return(normalizePath(program))
  }
  if (!required) {
    return(NULL)
  }
  fail(
    if (nzchar(program)) paste0("'", program, "' is not a program that can be run.") else "Cannot find 'ham'.",
    "\nUnpack an archive that packaging/build.sh builds in Ham's repository, which needs no .NET to run,",
    "\nor install it with 'dotnet tool install' as Ham's README shows.",
    "\nThen put ham on the PATH, or name the file: Sys.setenv(HAM_BIN = \"/path/to/ham\")."
  )
}

# A folder for one call's files. The caller removes it.
new_scratch <- function() {
  folder <- tempfile("hamfit", tempdir(check = TRUE))
  dir.create(folder)
  normalizePath(folder)
}

# Runs ham and gives its result, which also stays in the file 'stdout' of the scratch folder.
# Status 1 with no error means that some task failed, which the results tell.
run_ham <- function(arguments, scratch, quiet = FALSE, let_finish = FALSE, folder = getwd()) {
  output <- file.path(scratch, "stdout")
  request <- list(
    arguments = as.list(unname(as_utf8(c(arguments, "--progress", if (quiet) "--quiet")))),
    # The working directory may have been removed.
    folder = as_utf8(Find(dir.exists, c(folder, scratch))),
    output = as_utf8(output)
  )
  reply <- ask_ham(request, quiet, let_finish)
  if (!reply$has_begun && any(grepl("argument 'pipe'", reply$lines, fixed = TRUE))) {
    fail(ham_program(), " is older than this package. Update it.")
  }

  lines <- without_scratch(reply$lines, scratch)
  is_error <- cumsum(startsWith(lines, "error: ")) > 0 & !identical(reply$status, 0L)
  relay(lines[!is_error], quiet)
  if (any(is_error)) {
    fail(paste(sub("^error: ", "", lines[is_error]), collapse = "\n"))
  }
  if (!reply$has_ended || !reply$status %in% 0:1) {
    fail(paste(c(paste0("ham ended with status ", reply$status, "."), if (quiet) lines), collapse = "\n"))
  }
  read_text(output)
}

# Files in the scratch folder are named for the argument that they hold, so the bare name is the one to show.
without_scratch <- function(lines, scratch) {
  prefix <- paste0(scratch, .Platform$file.sep)
  lines <- lines[!startsWith(lines, paste0("Wrote ", prefix)) & !startsWith(lines, paste0("Added to ", prefix))]
  lines <- gsub(paste0(" to ", prefix, "market.csv"), "", lines, fixed = TRUE)
  lines <- gsub(paste0(prefix, "model.ham"), "model", lines, fixed = TRUE)
  lines <- gsub(prefix, "", lines, fixed = TRUE)
  if (file.exists(file.path(scratch, "study"))) {
    lines <- sub("^(error: )?study, line [0-9]+: ", "\\1", lines)
  }
  if (file.exists(file.path(scratch, "data"))) renumber_rows(lines) else lines
}

# Ham counts the header as a row, and a data frame does not.
renumber_rows <- function(lines) {
  of_data <- grepl("^([a-z]+: )?data[,:] ", lines)
  rows <- gregexpr("(?<=\\brow )[0-9]+", lines[of_data], perl = TRUE)
  numbers <- regmatches(lines[of_data], rows)
  regmatches(lines[of_data], rows) <- lapply(numbers, function(number) as.character(as.integer(number) - 1L))
  lines
}

relay <- function(lines, quiet) {
  for (line in lines[!startsWith(lines, "failed: ")]) {
    parts <- regmatches(line, regexec("^warning: (([a-z]+(-[a-z]+)+): )?(.*)", line))[[1]]
    if (length(parts) > 0) {
      warn(if (nzchar(parts[3])) parts[3] else "general", parts[5])
    } else if (!quiet) {
      inform(paste0(line, "\n"), "ham_note")
    }
  }
}
