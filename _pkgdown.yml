template:
  bootstrap: 5

reference:
  - title: Factor analyses
    desc: Maps of counts, categories, numbers and mixed data.
    contents:
      - CA
      - MCA
      - PCA
      - FAMD
      - MFA
      - correspond-axes
      - predict.correspond_axes
      - summary.correspond_axes
      - supplement
      - flip_axes
      - rotate_axes
      - slim
      - test_plane
      - rows_set_apart
      - reconst
      - fitted.correspond_ca
      - spatial_axes
  - title: Constrained analysis
    desc: The axes that other variables explain, and their tests.
    contents:
      - constrain
      - matches("^(anova|predict).correspond_constrain$")
      - correspond-vegan
  - title: Preparing data
    contents:
      - correspond-input
      - correspond-weights
      - input_notes
      - discretize
      - impute_mca
      - tab.disjonctif
      - tab.disjonctif.prop
      - as_factors
      - split_ticks
      - step_mca
      - profiles
  - title: Large data
    desc: Rows in Parquet files, databases and Spark, and tables of counts that add up.
    contents:
      - correspond-lazy
      - burt
      - as_burt
  - title: Surveys
    contents:
      - JCA
      - adjusted_inertia
      - class_specific
      - structuring_factors
      - main_contributions
      - choose_axes
      - bootstrap_axes
  - title: Clusters
    contents:
      - choose_clusters
      - HCPC
      - name_clusters
      - cluster_table
      - ward
      - predict.correspond_hcpc
      - summary.correspond_hcpc
  - title: Descriptions
    desc: What marks a group, a number or an axis.
    contents:
      - catdes
      - condes
      - dimdesc
      - descfreq
      - associations
      - print.correspond_catdes
  - title: Optimal scaling
    contents:
      - PRINCALS
      - MORALS
      - matches("^coef.correspond_morals$")
  - title: Scoring
    contents:
      - DISQUAL
      - matches("^(coef|predict|summary).correspond_disqual$")
      - screen_interactions
      - scorecard
      - population_stability
      - starts_with("score_sql")
  - title: Histories
    desc: Categorical time series.
    contents:
      - QHA
      - transitions
      - matches("^(predict|augment|supplement).correspond_qha$")
  - title: Plots
    contents:
      - correspond-plots
      - explore
      - starts_with("plot.correspond")
  - title: Reports and tidy data frames
    contents:
      - report
      - correspond-knitr
      - starts_with("tidy.")
  - title: For FactoMineR scripts
    contents:
      - correspond-named-methods
      - as_factominer
      - plotellipses
      - ellipseCA
      - coord.ellipse
      - graph.var
      - write.infile
      - estim_ncp
      - coeffRV
      - svd.triplet
      - textual
  - title: Data sets
    contents:
      - has_keyword("datasets")

articles:
  - title: Guides
    navbar: ~
    contents:
      - correspond
      - tables
      - articles/constrained
      - factominer
      - maps
      - survey
      - large-data
      - optimal-scaling
      - scoring
      - histories
      - performance
