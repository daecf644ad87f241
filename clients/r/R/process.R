# Keeps 'ham pipe' running between calls, since starting it takes longer than a small fit.

# How long ham gets to end by itself before it is killed.
grace_ms <- 5000
interrupted <- 130

kept <- new.env(parent = emptyenv())
kept$requests <- 0

ham_close <- function() {
  idle <- take_idle()
  if (!is.null(idle)) {
    end_process(idle$process, let_finish = TRUE)
  }
  invisible(NULL)
}

.onUnload <- function(libpath) { # nolint: object_name_linter. R's name.
  ham_close()
}

# While in use it is not idle, so a handler of its messages may call ham too. A forked child leaves its parent's alone.
take_idle <- function() {
  idle <- kept$idle
  if (!identical(idle$owner, Sys.getpid())) {
    return(NULL)
  }
  kept$idle <- NULL
  idle
}

# What a running ham cannot follow: another program, an update of it, and the environment.
setting_of <- function(program) {
  list(program, file.mtime(program), Sys.getenv())
}

take_or_start <- function(program) {
  idle <- take_idle()
  if (identical(idle$setting, setting_of(program))) {
    return(idle)
  }
  if (!is.null(idle)) {
    end_process(idle$process, let_finish = TRUE)
  }
  # It ends by itself when R does, since its input then ends.
  process <- processx::process$new(
    program, "pipe",
    stdin = "|", stdout = "|", stderr = "2>&1", encoding = "UTF-8", cleanup = FALSE
  )
  list(process = process, owner = Sys.getpid(), setting = setting_of(program), has_served = FALSE)
}

# Runs a command. Gives its status, its lines other than progress, and whether it ran to its end.
ask_ham <- function(request, quiet, let_finish) {
  own <- take_or_start(ham_program())
  on.exit(end_process(own$process, let_finish))
  kept$requests <- kept$requests + 1
  mark <- sprintf("%d-%.0f", Sys.getpid(), kept$requests)
  send(own$process, c(list(id = mark), request))
  reply <- follow(own$process, mark, quiet)

  if (reply$has_ended && reply$status != interrupted) {
    on.exit()
    ham_close()
    own$has_served <- TRUE
    kept$idle <- own
  }
  died_while_idle <- own$has_served && !reply$has_begun
  if (died_while_idle) ask_ham(request, quiet, let_finish) else reply
}

# A process that has died shows that when it is read.
send <- function(process, request) {
  unsent <- charToRaw(paste0(as_utf8(jsonlite::toJSON(request, auto_unbox = TRUE)), "\n"))
  while (length(unsent) > 0) {
    unsent <- tryCatch(process$write_input(unsent), error = function(error) NULL)
  }
}

# Shows progress until the command or the process ends.
follow <- function(process, mark, quiet) {
  lines <- character()
  width <- 0
  on.exit(if (width > 0) inform(paste0("\r", strrep(" ", width), "\r"), "ham_progress"))
  end <- paste0("end: ", mark, " ")
  while (!any(startsWith(lines, end)) && process$is_incomplete_output()) {
    process$poll_io(200)
    arrived <- read_lines(process)
    if (is.null(arrived)) {
      break
    }
    is_progress <- startsWith(arrived, "progress: ")
    lines <- c(lines, arrived[!is_progress & nzchar(arrived)])
    if (!quiet && any(is_progress)) {
      width <- show_progress(sub("^progress: ", "", arrived[max(which(is_progress))]), width)
    }
  }

  is_begin <- lines == paste0("begin: ", mark)
  is_end <- startsWith(lines, end)
  status <- if (any(is_end)) as.integer(sub(".* ", "", lines[is_end])) else process$wait(grace_ms)$get_exit_status()
  list(status = status, lines = lines[!is_begin & !is_end], has_begun = any(is_begin), has_ended = any(is_end))
}

# The connection is reset, and not ended, where ham dies with a request unread.
read_lines <- function(process) {
  tryCatch(sub("\r$", "", process$read_output_lines()), error = function(error) NULL)
}

# Gives the width of the line that is left to erase.
show_progress <- function(line, width) {
  if (!interactive()) {
    inform(paste0(line, "\n"), "ham_progress")
    return(0)
  }
  width <- max(width, nchar(line, "width"))
  inform(paste0("\r", format(line, width = width)), "ham_progress")
  width
}

# The process is in a group of its own, so an interrupt reaches it only from here.
end_process <- function(process, let_finish) {
  on.exit(process$kill())
  close(process$get_input_connection())
  if (let_finish) {
    process$wait(grace_ms)
  }
  if (process$is_alive()) {
    process$interrupt()
    process$wait(grace_ms)
  }
}
