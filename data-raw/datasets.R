# Makes data/*.rda from the files in inst/extdata. Run it from the package's root.
read_table <- function(name, ...) {
  utils::read.csv(file.path("inst", "extdata", paste0(name, ".csv")), row.names = 1, ...)
}

land_use <- read_table("land_use")
languages <- read_table("languages")
dutch_farms <- read_table("farms", stringsAsFactors = TRUE)
expenditure <- read_table("expenditure")
expenditure[] <- lapply(expenditure, ordered, levels = 1:3, labels = c("low", "medium", "high"))

for (name in c("land_use", "languages", "dutch_farms", "expenditure")) {
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "bzip2", version = 2)
}
