# The contents of both editions. book/ja/_edition.yml translates the captions.
format: jb-book
root: index
parts:
  - caption: Start
    chapters:
      - file: 00-how-a-catch-limit-is-made
  - caption: One recruit
    chapters:
      - file: 01-spawning-per-recruit
      - file: 02-percent-spr
      - file: 03-yield-per-recruit
  - caption: Size
    chapters:
      - file: 04-size-spectrum
      - file: 05-size-reference-points
      - file: 06-gear-and-yield
  - caption: Recruitment
    chapters:
      - file: 07-cohort-analysis
      - file: 08-stock-recruit
      - file: 09-fit-diagnostics
  - caption: Type-1 stocks
    chapters:
      - file: 10-older-rules
      - file: 11-msy
      - file: 12-harvest-control-rule
      - file: 13-snow-crab
  - caption: Type-2 stocks
    chapters:
      - file: 14-type2
      - file: 15-testing-rules
  - caption: Practice
    chapters:
      - file: 16-your-own-stock
      - file: review
  - caption: Going further
    chapters:
      - file: 17-tuning
      - file: 18-regimes
      - file: 19-testing-type1
  - caption: Project
    chapters:
      - file: project
  - caption: Real stocks
    chapters:
      - file: case-chub-mackerel
      - file: case-sardine
      - file: case-north-sea-cod
      - file: case-hake-and-flounder
      - file: case-drum-and-trout
  - caption: Primers
    chapters:
      - file: primer-growth-and-mortality
      - file: primer-likelihood
  - caption: Reference
    chapters:
      - file: published-numbers
      - file: glossary
      - file: api
        sections:
          - glob: api/*
      - file: from-frasyr
      - file: sources
      - file: for-lecturers
