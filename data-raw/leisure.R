# Writes inst/extdata/leisure.sav from INSEE's survey "Histoire de vie" of 2003, as the questionr
# package distributes it: 2,000 adults in France, with their sampling weights. The names and labels
# are translated, education and age are grouped, and the answers are as given.
data(hdv2003, package = "questionr")

coded <- function(x, question, labels, codes = seq_len(nlevels(x))) {
  values <- stats::setNames(as.double(seq_along(labels)), labels)
  haven::labelled(as.double(codes[x]), values, question)
}
pastime <- function(x, question) coded(x, question, c("no", "yes"))
television <- cut(hdv2003$heures.tv, c(-Inf, 1, 3, Inf))
stopifnot(identical(levels(hdv2003$sexe), c("Homme", "Femme")), nlevels(hdv2003$nivetud) == 8)

leisure <- with(hdv2003, data.frame(
  cinema = pastime(cinema, "Goes to the cinema"), sport = pastime(sport, "Plays sport"),
  comics = pastime(lecture.bd, "Reads comics"), cooking = pastime(cuisine, "Cooks for pleasure"),
  diy = pastime(bricol, "Does DIY"), fishing = pastime(peche.chasse, "Fishes or hunts"),
  tv = coded(television, "Television a day", c("TV up to 1 h", "TV 1-3 h", "TV over 3 h")),
  sex = coded(sexe, "Sex", c("man", "woman")),
  age = coded(cut(age, c(17, 29, 44, 59, Inf)), "Age", c("18-29", "30-44", "45-59", "60+")),
  education = coded(
    nivetud, "Education", c("primary", "secondary", "vocational", "higher"),
    c(1, 1, 1, 2, 2, 3, 3, 4)
  ),
  weight = structure(poids, label = "Sampling weight")
))
haven::write_sav(leisure, "inst/extdata/leisure.sav")
