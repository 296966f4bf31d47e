format: jb-book
root: index
parts:
  - caption: "Vorab | Before you begin"
    chapters:
      - file: getting-started
  - caption: "I Einfaktorielle MANOVA | I One-way MANOVA"
    numbered: 2
    chapters:
      - file: 01-scenario
      - file: 02-model
      - file: 03-decomposition
      - file: 04-wilks
      - file: 05-pillai
  - caption: "II Ein- und zweifaktorielle ANOVA | II One-way and two-way ANOVA"
    numbered: 2
    chapters:
      - file: 06-one-way-anova
      - file: 07-two-way-anova
      - file: 08-post-hoc
  - caption: "III DISCO"
    numbered: 2
    chapters:
      - file: 09-distance-components
      - file: 10-disco-test
      - file: 11-which-test
  - caption: "Üben | Practice"
    chapters:
      - file: sheets
      - file: questions
  - caption: "Anhang | Appendix"
    chapters:
      - file: notation
      - file: matrices
      - file: glossary
      - file: datasets
      - file: api
      - file: bibliography
