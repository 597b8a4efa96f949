destination: site

template:
  bootstrap: 5

reference:
  - title: Read, fit and report
    contents:
      - read_alt
      - alt_fit
      - alt_degradation
      - alt_profile
      - alt_report
      - alt_control
  - title: More families
    contents:
      - alt_family
      - alt_limited
  - title: Estimates and bounds
    contents:
      - summary.alt_fit
      - predict.alt_model
      - alt_acceleration
      - alt_forecast
      - confint.alt_fit
      - alt_boot
      - alt_fit-methods
      - alt_degradation-methods
      - update.alt_fit
      - alt_fit-tidiers
      - alt_objective
  - title: Check and compare models
    contents:
      - anova.alt_fit
      - drop1.alt_fit
      - alt_gof
      - alt_ks
      - alt_compare
      - alt_loocv
      - residuals.alt_fit
  - title: Plot
    contents:
      - starts_with("plot.")
  - title: Plan a test
    contents:
      - alt_model
      - alt_design
      - censor_time
      - censor_by
      - alt_plan
      - alt_precision
      - alt_demonstrate
      - alt_information
  - title: Simulate
    contents:
      - simulate.alt_model
      - alt_study
      - summary.alt_study
      - alt_table
  - title: Stress-strength reliability
    contents:
      - starts_with("stress_strength")
  - title: Distributions and data
    contents:
      - distributions
      - has_keyword("datasets")
  - title: About the package
    desc: Conditions, seeds, threads and limits, and what has been measured.
    contents:
      - starts_with("accelife-", internal = TRUE)

articles:
  - title: Guides
    navbar: ~
    contents:
      - accelife
      - planning
      - degradation
      - families
      - methods
  - title: Papers reproduced
    navbar: Papers reproduced
    contents:
      - du-gui
      - lone
      - anwar-islam
      - exponentiated-gompertz
      - ezmareh-yari
