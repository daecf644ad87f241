# How long ham gets to end by itself before it is killed.
grace_ms <- 5000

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

# Runs ham and gives its standard output, which also stays in the file 'stdout' of the scratch folder.
# Status 1 with no error means that some task failed, which the results tell.
run_ham <- function(arguments, scratch, quiet = FALSE, let_finish = FALSE) {
  arguments <- as_utf8(c(arguments, "--progress", if (quiet) "--quiet"))
  if (.Platform$OS.type == "unix") {
    # Ham reads its arguments as UTF-8, so they must not be translated to R's locale.
    Encoding(arguments) <- "unknown"
  }
  output <- file.path(scratch, "stdout")
  process <- processx::process$new(ham_program(), arguments, stdout = output, stderr = "|", encoding = "UTF-8")
  on.exit(end_process(process, let_finish))

  lines <- without_scratch(follow(process, quiet), scratch)
  status <- process$get_exit_status()
  is_error <- cumsum(startsWith(lines, "error: ")) > 0
  relay(lines[!is_error], quiet)
  if (any(is_error)) {
    fail(paste(sub("^error: ", "", lines[is_error]), collapse = "\n"))
  }
  if (!status %in% 0:1) {
    fail(paste(c(paste0("ham ended with status ", status, "."), if (quiet) lines), collapse = "\n"))
  }
  read_text(output)
}

# Shows progress until the process ends, and gives the other lines of its standard error.
follow <- function(process, quiet) {
  lines <- character()
  width <- 0
  on.exit(if (width > 0) inform(paste0("\r", strrep(" ", width), "\r"), "ham_progress"))
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    arrived <- process$read_error_lines()
    is_progress <- startsWith(arrived, "progress: ")
    lines <- c(lines, arrived[!is_progress])
    if (quiet || !any(is_progress)) {
      next
    }
    latest <- sub("^progress: ", "", arrived[max(which(is_progress))])
    if (interactive()) {
      width <- max(width, nchar(latest, "width"))
      inform(paste0("\r", format(latest, width = width)), "ham_progress")
    } else {
      inform(paste0(latest, "\n"), "ham_progress")
    }
  }
  process$wait()
  sub("\r$", "", lines)
}

# The process is in a group of its own, so an interrupt reaches it only from here.
end_process <- function(process, let_finish) {
  on.exit(process$kill())
  if (let_finish) {
    process$wait(grace_ms)
  }
  if (process$is_alive()) {
    process$interrupt()
    process$wait(grace_ms)
  }
}

# Files in the scratch folder are named for the argument that they hold, so the bare name is the one to show.
without_scratch <- function(lines, scratch) {
  prefix <- paste0(scratch, .Platform$file.sep)
  lines <- lines[!startsWith(lines, paste0("Wrote ", prefix))]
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
