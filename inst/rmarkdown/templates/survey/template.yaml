name: Survey analysis
description: >
  A multiple correspondence analysis of a questionnaire, with its maps, the meaning of its axes and
  clusters of respondents.
create_dir: false
