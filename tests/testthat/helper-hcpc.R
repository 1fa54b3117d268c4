quiet_hcpc <- function(...) HCPC(..., graph = FALSE)
clusters_of <- function(...) as.integer(quiet_hcpc(..., description = FALSE)$data.clust$clust)

# The calls on which we must agree with FactoMineR. fixtures/make-hcpc.R stores its answers.
hcpc_cases <- alist(
  iris = HCPC(PCA(iris, quali.sup = 5, graph = FALSE), -1),
  frame = HCPC(USArrests, 4, nb.par = 3, proba = 0.2),
  average = HCPC(USArrests, 4, consol = FALSE, method = "average"),
  manhattan = HCPC(PCA(USArrests, graph = FALSE), -1, metric = "manhattan", min = 2, max = 6),
  decathlon = HCPC(PCA(decathlon, TRUE, 5, 2:3, 11:12, 13, graph = FALSE), -1),
  tea = HCPC(MCA(tea[1:20], quanti.sup = 19, quali.sup = 20, graph = FALSE), -1),
  wine = HCPC(FAMD(wine[1:12], graph = FALSE), -1),
  children = HCPC(CA(children[1:14, 1:5], graph = FALSE), -1, consol = FALSE)
)
