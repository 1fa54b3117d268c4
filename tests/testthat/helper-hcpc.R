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

# The automatic cuts that must be FactoMineR 2.18's. fixtures/make-hcpc-cuts.R stores its answers.
hcpc_cut_cases <- alist(
  cars = HCPC(PCA(mtcars, graph = FALSE), -1),
  iris = HCPC(PCA(iris[1:4], graph = FALSE), -1),
  arrests = HCPC(PCA(USArrests, ncp = 2, graph = FALSE), -1),
  swiss = HCPC(swiss, -1),
  states = HCPC(PCA(state.x77, ncp = Inf, graph = FALSE), -1),
  judges = HCPC(PCA(USJudgeRatings, graph = FALSE), -1, min = 2),
  bounded = HCPC(PCA(attitude, graph = FALSE), -1, min = 4, max = 7),
  wide = HCPC(PCA(LifeCycleSavings, graph = FALSE), -1, min = 1, max = 20),
  few = HCPC(PCA(longley[1:7, 1:5], graph = FALSE), -1),
  eleven = HCPC(PCA(stackloss[1:11, ], graph = FALSE), -1),
  complete = HCPC(PCA(USArrests, graph = FALSE), -1, method = "complete", consol = FALSE),
  manhattan = HCPC(PCA(swiss, graph = FALSE), -1, metric = "manhattan"),
  decathlon = HCPC(PCA(decathlon, quanti.sup = 11:12, quali.sup = 13, graph = FALSE), -1),
  tea = HCPC(MCA(tea[1:18], graph = FALSE), -1),
  tea_axes = HCPC(MCA(tea[1:18], ncp = 20, graph = FALSE), -1),
  poison = HCPC(MCA(poison[5:15], graph = FALSE), -1),
  wine = HCPC(FAMD(wine, graph = FALSE), -1),
  groups = HCPC(MFA(wine[3:20], c(5, 3, 10), graph = FALSE), -1),
  children = HCPC(CA(children[1:14, 1:5], graph = FALSE), -1, consol = FALSE),
  columns = HCPC(CA(t(children[1:14, 1:5]), graph = FALSE), -1, FALSE, cluster.CA = "columns"),
  numbered = HCPC(PCA(transform(mtcars, cyl = factor(cyl)), quali.sup = 2, graph = FALSE), -1),
  shared = HCPC(PCA(poison[c(1:2, 9:10)], quali.sup = 3:4, graph = FALSE), -1),
  alike = HCPC(PCA(cbind(swiss, a = c("u", "v")[1 + (swiss$Catholic > 50)],
    b = c("u", "v")[1 + (swiss$Education > 8)]
  ), quali.sup = 7:8, graph = FALSE), -1)
)

# The simulated questionnaires of the benchmarks, such as classes(), which set their own seeds.
simulated <- function(name, ...) {
  workloads <- new.env()
  files <- system.file("bench", c("workloads.R", "planted.R"), package = "correspond")
  for (file in files) sys.source(file, workloads)
  withr::with_preserve_seed(workloads[[name]](...))
}

# Normal groups of unit variance and these `sizes`, around the rows of `centres`.
normal_groups <- function(centres, sizes, seed = 1) {
  group <- rep(seq_len(nrow(centres)), rep_len(sizes, nrow(centres)))
  noise <- withr::with_seed(seed, gaussian_cloud(length(group), ncol(centres)))
  data.frame(centres[group, , drop = FALSE] + noise)
}

plain_pca <- function(x, ...) PCA(x, ..., as.is = TRUE, graph = FALSE)
